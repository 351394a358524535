"""The two views of a graph: the protocol on it, and the weights that refute a shorter one."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate

from broadcast.drawing import colours, labels, marks
from broadcast.drawing.layout import Layout
from broadcast.drawing.shapes import Disc, Group, Lines, Shape, Text
from broadcast.drawing.subject import Subject, Weights

MOST_BACKGROUND_EDGES = 10_000
_MOST_LABELS = 150
_MOST_NUMBERED_CALLS = 40
_MOST_LABELS_IF_CROWDED = 12


class Panel:
    """The graph, drawn inside a box of the page."""

    def __init__(self, subject: Subject, layout: Layout, box: labels.Box) -> None:
        self._subject = subject
        self._box = box
        self._rings = layout.rings
        self._radius = layout.radius
        self._points = [point + box[0] - layout.size / 2 for point in layout.points]
        self._sources = set(subject.instance.sources)
        called_in = Counter(subject.arrival.values())
        self._most_called_by = list(
            accumulate((called_in[r] for r in range(subject.rounds + 1)), max)
        )
        self._is_crowded = subject.instance.n > _MOST_LABELS

    def protocol(self, background: Sequence[tuple[int, int]]) -> Iterator[Group]:
        subject, points = self._subject, self._points
        yield from self._marks()
        yield self._background(background)
        for v in sorted(subject.targets):
            yield Group("target", marks.target(points[v], self._reach(v)), subject.tooltip(v))
        numbers = self._places_of_numbers()
        for when, u, v in sorted(subject.calls or (), reverse=True):
            yield Group("call", self._call(when, u, v, numbers.get(v)), round=when)
        names = list(map(subject.label, range(len(points))))
        inside = labels.size_inside(names, self._radius)
        # The early vertices are the few that matter, so they go on top.
        for v in sorted(range(len(points)), key=lambda v: -subject.arrival.get(v, math.inf)):
            r = subject.arrival.get(v)
            fill = colours.BLANK if r is None else colours.round_colour(r, subject.rounds)
            shapes = self._vertex(v, self._radius_in(r), fill)
            if inside:
                shapes.append(Text(points[v], names[v], inside, colours.ink_on(fill)))
            yield Group("source" if r == 0 else "vertex", shapes, subject.tooltip(v), r)
        if not inside:
            others = [] if self._is_crowded else range(len(points))
            first = [*subject.instance.sources, *sorted(subject.marked), *sorted(subject.targets)]
            texts = {v: names[v] for v in [*first, *others]}
            yield self._beside(texts, [(at, 5 + 5j) for at in numbers.values()])

    def weights(self, weights: Weights) -> Iterator[Group]:
        subject, points = self._subject, self._points
        yield from self._marks()
        yield self._background(subject.instance.edges)
        yield from self._entries(weights)
        by_size = sorted(
            range(len(points)), key=lambda v: (v in self._sources, abs(weights.of.get(v, 0)))
        )
        printed = {v: weights.printed(weights.of[v]) for v in by_size[::-1] if weights.of.get(v)}
        inside = labels.size_inside(list(printed.values()), self._radius)
        for v in by_size:
            weight = weights.of.get(v)
            tooltip = f"{subject.label(v)}: {'no weight' if weight is None else f'weight {weight}'}"
            if v in self._sources:
                shapes = self._vertex(v, 0.7 * self._radius, colours.SOURCE)
            elif not weight:
                shapes = [marks.weightless(points[v], 0.35 * self._radius, weight is None)]
            else:
                share = weight / weights.largest
                grown = max(self._radius, 6) * (0.3 + 0.7 * math.sqrt(abs(share)))
                shapes = marks.weight(points[v], self._radius if inside else grown, share)
                if inside:
                    ink = colours.ink_on(marks.weight_colour(share))
                    shapes.append(Text(points[v], printed[v], inside, ink))
            yield Group("weight", shapes, tooltip)
        if not inside:
            yield self._beside(printed, [])

    def _entries(self, weights: Weights) -> Iterator[Group]:
        heaviest = sorted(weights.of_entries.items(), key=lambda entry: (entry[1], entry[0]))
        for (u, v), weight in heaviest[-MOST_BACKGROUND_EDGES:]:
            line = marks.entry(self._points[u], self._points[v], weight / weights.largest)
            call = f"{self._subject.label(u)} to {self._subject.label(v)}"
            yield Group("weight", [line], f"{call}: weight {weight} for entering a region")

    def _marks(self) -> Iterator[Group]:
        for v in sorted(self._subject.marked):
            to_the_corners = math.sqrt(2) if v in self._subject.targets else 1
            patch = marks.spotlight(self._points[v], self._reach(v) * to_the_corners)
            yield Group("mark", patch, self._subject.tooltip(v))

    def _reach(self, v: int) -> float:
        """The radius of a vertex, with a source's ring."""
        radius = self._radius_in(self._subject.arrival.get(v))
        return max(radius, 5) + 3 if v in self._sources else radius

    def _radius_in(self, r: int | None) -> float:
        """An inner ring has few vertices, and room for larger ones."""
        if r is None or not self._rings:
            return self._radius
        room = 32 / math.sqrt(self._most_called_by[r])
        return max(self._radius, min(7, self._rings[0] / 4, room))

    def _background(self, edges: Sequence[tuple[int, int]]) -> Group:
        shapes: list[Shape] = [Disc(self._box[0], r, None, colours.BLANK) for r in self._rings]
        if len(edges) <= MOST_BACKGROUND_EDGES:
            segments = [(self._points[u], self._points[v]) for u, v in edges]
            # The more ink they take, the paler and thinner they are.
            cover = sum(abs(a - b) for a, b in segments) / abs(self._box[1]) ** 2
            strength = min(0.75, 0.13 / math.sqrt(cover + 1e-9))
            colour = colours.mixed(colours.PAPER, colours.EDGE, max(0.2, strength))
            shapes.append(Lines(segments, colour, min(1.2, max(0.25, 2 * strength))))
        return Group("background", shapes)

    def _places_of_numbers(self) -> dict[int, complex]:
        """By callee: where the round is written on each call that has room for it."""
        points, calls = self._points, self._subject.calls or ()
        if len(points) > _MOST_NUMBERED_CALLS:
            return {}
        lines = {v: labels.Line(points[u], points[v]) for _, u, v in calls}
        places = {}
        for v, (start, end, _) in lines.items():
            if abs(end - start) > 2 * self._radius + 30:
                shaft = labels.Line(start, end - 8 * (end - start) / abs(end - start))
                others = [line for callee, line in lines.items() if callee != v]
                places[v] = labels.place_along(shaft, others, points)
        return places

    def _call(self, r: int, u: int, v: int, number: complex | None) -> list[Shape]:
        start, end, radius = self._points[u], self._points[v], self._radius_in(r)
        colour = colours.call_colour(r, self._subject.rounds)
        width = min(2.6, max(0.7, 0.3 * radius))
        if radius < 5 or abs(end - start) < 2.5 * radius:
            return [Lines([(start, end)], colour, width)]
        shapes = marks.arrow(start, end - radius * (end - start) / abs(end - start), colour, width)
        if number is not None:
            shapes += [Disc(number, 7.5, colours.PAPER), Text(number, str(r), 12)]
        return shapes

    def _vertex(self, v: int, radius: float, fill: str) -> list[Shape]:
        if v in self._sources:
            return marks.source(self._points[v], radius)
        return [marks.vertex(self._points[v], radius, fill)]

    def _beside(self, texts: dict[int, str], occupied: list[labels.Box]) -> Group:
        points, radius = self._points, max(self._radius, 8) + 3  # clear of a source's ring too
        if self._is_crowded:
            texts = dict(list(texts.items())[:_MOST_LABELS_IF_CROWDED])
        covered = [points[v] for v in texts] if self._is_crowded else points
        occupied = occupied + [(point, 0.8 * radius * (1 + 1j)) for point in covered]
        placed = labels.beside(texts, points, radius, self._box, occupied, self._lines_at)
        return Group("label", list(placed))

    def _lines_at(self, v: int) -> list[labels.Line]:
        """A label had better hide an unused edge than a call."""
        subject, points = self._subject, self._points
        return [
            labels.Line(points[v], points[u], 3 if subject.is_used(u, v) else 1)
            for u in subject.instance.neighbours[v]
        ]
