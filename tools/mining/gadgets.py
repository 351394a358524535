"""Small instances of NP-hard problems, encoded with the kinds of gadget that hardness proofs use.

An encoding is kept only if its broadcast time agrees with a brute-force answer to the problem.
"""

from itertools import combinations, pairwise, product

from mining.finds import Find, disguised, few_of_each, optimum
from mining.structures import paths_between


def _encoded(family, instance, deadline, solvable, what):
    """The pair for `few_of_each`, in a list that is empty if the gadgets leak."""
    if optimum(instance) != deadline + (not solvable):
        return []
    verdict = "one" if solvable else "none"
    why = f"{what}; {deadline} rounds need a solution, and there is {verdict}"
    return [((deadline, instance.n, solvable), Find(family, instance, why))]


def three_dimensional_matching(rng):
    """Two choosers inform two of four triples a round early, and only those can call elements."""
    finds = []
    for _ in range(40):
        triples = sorted(rng.sample(list(product("ab", "cd", "ef")), 4))
        if len(set().union(*triples)) < 6:
            continue
        edges = [(0, 1)]
        for i, triple in enumerate(triples):
            root, (x, y, z) = (i, "root"), [(i, element) for element in triple]
            edges += [(0, root), (1, root), (root, x), (root, y), (x, z)]
            edges += [((i, element), element) for element in triple]
        solvable = any(set(one).isdisjoint(other) for one, other in combinations(triples, 2))
        what = f"3-dimensional matching on {' '.join(map(''.join, triples))}"
        finds += _encoded("gadget-3dm", disguised(rng, edges), 5, solvable, what)
    return few_of_each(4, finds)


def satisfiability(rng):
    """Four choosers each inform one literal a round early, which can then call two clauses."""
    finds = []
    for _ in range(200):
        literals = rng.sample([sign * x for x in (1, 2, 3, 4) for sign in (1, -1)] * 2, 16)
        clauses = []
        for _ in range(rng.randint(5, 7)):
            clauses.append(sorted({literals.pop() for _ in range(2)}, key=abs))
        if any(sum(clause) == 0 for clause in clauses):  # "x or not x" asks for nothing
            continue
        edges = [("x1", "x2"), ("x1", "x3"), ("x2", "x4")]
        for x in 1, 2, 3, 4:
            edges += [edge for lit in (x, -x) for edge in pairwise([f"x{x}", (lit, 0), (lit, 1)])]
        ports = {}
        for j, clause in enumerate(clauses):
            for literal in clause:
                ports[literal] = ports.get(literal, -1) + 1
                edges += [((literal, ports[literal]), f"clause {j}")]
        solvable = any(
            all(set(clause) & set(true) for clause in clauses)
            for true in product(*((x, -x) for x in (1, 2, 3, 4)))
        )
        what = "SAT on " + "".join(f"({' '.join(map(str, clause))})" for clause in clauses)
        finds += _encoded("gadget-sat", disguised(rng, edges, "x1"), 5, solvable, what)
    return few_of_each(2, finds)


def numerical_matching(rng):
    """A petal entered in rounds i and j gets (t + 1 − i) + (t + 1 − j) vertices by round t.

    So m petals of 1 + … + 2m vertices in all take t = 2m rounds just if their sizes are the sums
    of a pairing of 1 … 2m.
    """
    finds = []
    for m in 2, 3, 4:
        numbers = tuple(range(1, 2 * m + 1))
        sums = set(_pair_sums(numbers))
        for _ in range(40):
            sizes = list(rng.choice(sorted(sums)))
            giver, taker = rng.sample(range(m), 2)
            sizes[giver] -= 1
            sizes[taker] += 1
            sizes.sort()
            what = f"petals that ask to pair off 1 to {2 * m} with sums {' '.join(map(str, sizes))}"
            instance = disguised(rng, paths_between(0, 0, sizes))
            finds += _encoded("gadget-sums", instance, 2 * m, tuple(sizes) in sums, what)
    return few_of_each(2, finds)


def _pair_sums(numbers):
    if not numbers:
        yield ()
    for i in range(1, len(numbers)):
        for rest in _pair_sums(numbers[1:i] + numbers[i + 1 :]):
            yield tuple(sorted((numbers[0] + numbers[i], *rest)))
