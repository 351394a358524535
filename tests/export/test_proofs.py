"""The CNF and LRAT pair, checked by a strict checker that shares nothing with the verifier."""

import gzip
import json
import random
from pathlib import Path

import networkx as nx
import pytest

import broadcast
from broadcast_verify import verify
from brute_force import brute_force_time
from small_instances import random_problem

SAMPLES = Path(__file__).parent.parent / "samples" / "v1"


def check_lrat(formula, proof):
    """Standard LRAT without RAT steps: numbers rise, and every hint does some work."""
    header, *rows = (line.split() for line in formula.splitlines() if not line.startswith("c"))
    assert header[:2] == ["p", "cnf"] and int(header[3]) == len(rows)
    assert all(row[-1] == "0" for row in rows)
    clauses = {number: list(map(int, row[:-1])) for number, row in enumerate(rows, 1)}
    last, variables = len(rows), int(header[2])
    assert all(0 < abs(x) <= variables for clause in clauses.values() for x in clause)
    for words in map(str.split, proof.splitlines()):
        assert words.pop() == "0"
        if words[1] == "d":
            for number in map(int, words[2:]):
                assert clauses.pop(number, None) is not None
            continue
        number, *rest = map(int, words)
        lemma, hints = rest[: rest.index(0)], rest[rest.index(0) + 1 :]
        assert number > last and hints and all(abs(x) <= variables for x in lemma)
        true = {-x for x in lemma}
        for place, hint in enumerate(hints, 1):
            assert hint in clauses and true.isdisjoint(clauses[hint])
            unassigned = [x for x in clauses[hint] if -x not in true]
            assert len(unassigned) == (place < len(hints))
            true.update(unassigned)
        if not lemma:
            return
        clauses[number], last = lemma, number
    raise AssertionError("there is no empty clause")


@pytest.fixture
def exported(command, in_scratch):
    def run(certificate):
        Path("a.cert").write_text(certificate)
        assert command("export", "a.cert", "-o", "p") == (0, "wrote p.cnf and p.lrat\n", "")
        return Path("p.cnf").read_text(), Path("p.lrat").read_text()

    return run


def refutation(graph, sources, deadline):
    return broadcast.solve(graph, sources, deadline, "sat", jobs=1, bare=True).certificate()


def test_proofs_of_random_graphs(exported):
    rng = random.Random(0)
    for _ in range(15):
        graph, sources = random_problem(rng, 4, 8)
        check_lrat(*exported(refutation(graph, sources, brute_force_time(graph, sources) - 1)))


def test_what_the_verifier_forgives_is_put_in_the_standard_form(exported):
    """Repeated hints and literals, hints after the conflict, tautologies and idle deletions."""
    header, step, *lines = refutation(nx.petersen_graph(), [0], 3).splitlines()
    loose = [header, step, "1 d 123456789 0"]
    for words in map(str.split, lines):
        if words[0] == "i" and len(words) > 3:
            words.insert(2, words[2])
        elif words[0] not in "vi" and words[1] != "d":
            start = words.index("0") + 1
            *units, conflict = words[start:-1]
            hints = [*units[:1], *units, conflict, conflict]
            words = [*words[:start], *hints, "0"]
            if start > 2:  # and a weaker copy with a new variable, which nothing uses
                tautology = [str(10**9), "77777", "-77777", *words[1:]]
                loose += [" ".join(tautology), f"1 d {10**9} 0"]
        loose.append(" ".join(words))
    check_lrat(*exported("\n".join(loose)))


def test_the_stored_pair_is_accepted_and_a_broken_one_is_not():
    formula, proof = ((SAMPLES / f"proof.{kind}").read_text() for kind in ("cnf", "lrat"))
    check_lrat(formula, proof)
    first, *rest = proof.splitlines()
    for broken in rest, [first, *rest[:-1]]:
        with pytest.raises(AssertionError):
            check_lrat(formula, "\n".join(broken))


def test_the_formula_is_the_one_that_the_verifier_justified(exported):
    def meanings_and_clauses(declarations, clauses):
        meaning = {words[1]: words[2:] for words in declarations}
        return [[(x[0] == "-", meaning[x.lstrip("-")]) for x in row[:-1]] for row in clauses]

    certificate = refutation(nx.petersen_graph(), [0], 3)
    given = list(map(str.split, certificate.splitlines()))
    written = list(map(str.split, exported(certificate)[0].splitlines()))
    assert meanings_and_clauses(
        [words[1:] for words in written if words[:2] == ["c", "v"]],
        [words for words in written if words[0] not in "cp"],
    ) == meanings_and_clauses(
        [words for words in given if words[0] == "v"],
        [words[2:] for words in given if words[0] == "i"],
    )


def test_gzipped_both_ways(command, in_scratch):
    Path("a.gz").write_bytes(gzip.compress(refutation(nx.cycle_graph(5), [0], 2).encode()))
    assert command("export", "a.gz", "-o", "p.lrat.gz")[0] == 0
    paths = Path("p.cnf.gz"), Path("p.lrat.gz")
    check_lrat(*(gzip.decompress(path.read_bytes()).decode() for path in paths))


def test_refusals_write_nothing(command, in_scratch):
    header, step, *lines = refutation(nx.cycle_graph(5), [0], 2).splitlines()
    Path("cut").write_text("\n".join([header, step, *lines[:-1]]))
    Path("counting").write_text(f'{header}\n{{"kind": "counting"}}')
    Path("yes").write_text(json.dumps(json.loads(header) | {"lower": 0}))
    assert verify("counting").lower == 3
    for words, status, message in [
        (["cut", "-o", "p"], 1, "rejected"),
        (["counting", "-o", "p"], 2, "-t 2 --method sat --bare"),
        (["yes", "-o", "p"], 2, "no refutation"),
        (["counting"], 2, "two files"),
        (["counting", "-t", "2", "-o", "p.cnf"], 2, "comes from a graph"),
    ]:
        given, _, err = command("export", *words)
        assert given == status and message in err
    assert len(list(in_scratch.iterdir())) == 3


def test_a_proof_about_targets_is_standard_and_names_them(command, in_scratch):
    words = "solve", "petersen", "--target", 2, "--target", 3, "-o", "a.cert"
    command(*words, "-t", 2, "--method", "sat", "--bare")
    assert command("export", "a.cert", "-o", "proof")[0] == 0
    formula = Path("proof.cnf").read_text()
    check_lrat(formula, Path("proof.lrat").read_text())
    assert "\nc target 2\nc target 3\n" in formula
    command(*words, "-t", 1)
    assert "same graph, sources and targets" in command("export", "a.cert", "-o", "proof")[2]
