"""SVG with no style sheet, script or id, so that it can sit inside any page."""

from __future__ import annotations

from html import escape

from broadcast.drawing.colours import PAPER
from broadcast.drawing.shapes import Disc, Group, Lines, Picture, Polygon, Shape, Text

_FONTS = "Helvetica, Arial, 'DejaVu Sans', sans-serif"


def svg_text(picture: Picture) -> str:
    width, height = picture.width, picture.height
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="{_FONTS}" role="img" '
        'style="max-width:100%;height:auto">',
        f"<title>{escape(picture.title)}</title>",
        f'<rect width="{width}" height="{height}" fill="{PAPER}"/>',
        *map(_group, picture.groups),
        "</svg>\n",
    ]
    return "\n".join(lines)


def _group(group: Group) -> str:
    when = "" if group.round is None else f' data-round="{group.round}"'
    tooltip = "" if group.tooltip is None else f"<title>{escape(group.tooltip)}</title>"
    return f'<g class="{group.role}"{when}>{tooltip}{"".join(map(_shape, group.shapes))}</g>'


def _shape(shape: Shape) -> str:
    match shape:
        case Lines(segments, colour, width):
            path = "".join(f"M{_pair(start)}L{_pair(end)}" for start, end in segments)
            return f'<path d="{path}" fill="none" stroke="{colour}" stroke-width="{width:.2g}"/>'
        case Disc(centre, radius, fill, outline, width):
            stroke = f' stroke="{outline}" stroke-width="{width:.2g}"' if outline else ""
            place = f'cx="{centre.real:.1f}" cy="{centre.imag:.1f}" r="{radius:.1f}"'
            return f'<circle {place} fill="{fill or "none"}"{stroke}/>'
        case Polygon(corners, fill):
            return f'<polygon points="{" ".join(map(_pair, corners))}" fill="{fill}"/>'
        case Text(at, text, size, colour, anchor, halo):
            # Not every viewer knows dominant-baseline or paint-order, so neither is used.
            place = f'x="{at.real:.1f}" y="{at.imag + 0.35 * size:.1f}" text-anchor="{anchor}"'
            paints = [f'fill="{colour}"']
            if halo:
                paints.insert(0, f'stroke="{PAPER}" stroke-width="3" stroke-linejoin="round"')
            start = f'<text {place} font-size="{size:.3g}"'
            return "".join(f"{start} {paint}>{escape(text)}</text>" for paint in paints)


def _pair(point: complex) -> str:
    return f"{point.real:.1f},{point.imag:.1f}"
