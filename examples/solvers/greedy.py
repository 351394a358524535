"""A heuristic, as a program: each informed vertex calls its uninformed neighbour of most edges.

broadcast check --mode upper --command 'python solvers/greedy.py {}'
"""

import sys

with open(sys.argv[1]) as file:
    n, _, m, *ends, source = map(int, file.read().split())
neighbours = {vertex: [] for vertex in range(1, n + 1)}
for u, v in zip(ends[::2], ends[1::2], strict=True):
    neighbours[u].append(v)
    neighbours[v].append(u)

informed, calls, rounds = [source], [], 0
while len(informed) < n:
    rounds += 1
    for caller in list(informed):
        if callees := [v for v in neighbours[caller] if v not in informed]:
            callee = max(callees, key=lambda v: len(neighbours[v]))
            informed.append(callee)
            calls.append((rounds, caller, callee))

print(rounds)
for call in calls:
    print(*call)
