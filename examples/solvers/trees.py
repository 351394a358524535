"""Two solvers for trees, as functions. One of them is wrong.

broadcast check --class trees --function solvers.trees:slowest_first
"""

import networkx as nx


def slowest_first(graph, source):
    """Each vertex calls first the child whose subtree takes longest."""
    tree = nx.bfs_tree(graph, source)

    def rounds(vertex):
        times = sorted(map(rounds, tree[vertex]), reverse=True)
        return max((turn + time for turn, time in enumerate(times, 1)), default=0)

    return rounds(source)


def largest_first(graph, source):
    """Each vertex calls first the child with most descendants. It returns the order of calls."""
    tree = nx.bfs_tree(graph, source)
    size = {vertex: len(nx.descendants(tree, vertex)) for vertex in tree}
    return {vertex: sorted(tree[vertex], key=size.get, reverse=True) for vertex in tree}
