"""A part that is slow to inform, even with help from all around it, must be entered early."""

from .game import Game
from .graph import Graph
from .reading import Rejected, Step, array


def read_part(game: Game, step: Step) -> tuple[set[int], Graph]:
    """The part's core vertices, and its own question, whose sources are its outside neighbours."""
    graph = game.graph
    members = {graph.vertex(v, "a member of a part") for v in array(step.get("vertices"), "a part")}
    ways_in = [(u, v) for v in members for u in graph.neighbours[v] - members]
    if not ways_in or not members.isdisjoint(graph.sources):
        raise Rejected("part", "a part must have a neighbour, and no source")
    for _, v in ways_in:
        if game.vertex(v, "a member with a neighbour outside its part") in game.sources:
            raise Rejected("part", f"{graph.name(v)} has become a source")
    outside = sorted({u for u, _ in ways_in})
    number = {v: i for i, v in enumerate(sorted(members) + outside)}
    within = [(u, v) for v in members for u in graph.neighbours[v] & members if u < v]
    question = Graph(
        [graph.labels[v] for v in number],
        [(number[u], number[v]) for u, v in within + ways_in],
        [number[u] for u in outside],
        [number[v] for v in members if v in graph.targets],
    )
    return {v for v in members if v in game.neighbours}, question
