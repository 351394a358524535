"""PNG, painted with Pillow."""

from __future__ import annotations

import io
from contextlib import suppress
from functools import cache

from PIL import Image, ImageDraw, ImageFont

from broadcast.drawing.colours import PAPER
from broadcast.drawing.shapes import Disc, Lines, Picture, Polygon, Shape, Text

_PIXELS_A_UNIT = 2
_OVERSAMPLING = 2  # Pillow does not smooth edges, so paint large and then shrink
_SCALE = _PIXELS_A_UNIT * _OVERSAMPLING
_FONTS = ("DejaVuSans.ttf", "Arial Unicode.ttf", "Arial.ttf", "arial.ttf")


def png_bytes(picture: Picture) -> bytes:
    image = Image.new("RGB", (picture.width * _SCALE, picture.height * _SCALE), PAPER)
    pen = ImageDraw.Draw(image)
    for group in picture.groups:
        for shape in group.shapes:
            _paint(pen, shape)
    file = io.BytesIO()
    image.reduce(_OVERSAMPLING).save(file, "PNG")
    return file.getvalue()


def _paint(pen: ImageDraw.ImageDraw, shape: Shape) -> None:
    match shape:
        case Lines(segments, colour, width):
            for start, end in segments:
                pen.line([_pixel(start), _pixel(end)], colour, _thickness(width))
        case Disc(centre, radius, fill, outline, width):
            reach = (radius + (width / 2 if outline else 0)) * (1 + 1j)
            box = [_pixel(centre - reach), _pixel(centre + reach)]
            pen.ellipse(box, fill, outline, _thickness(width))
        case Polygon(corners, fill):
            pen.polygon(list(map(_pixel, corners)), fill)
        case Text(at, text, size, colour, anchor, halo):
            pen.text(
                _pixel(at + 0.35j * size),
                text,
                colour,
                _font(round(0.95 * size * _SCALE)),  # these fonts run wider than Helvetica
                {"start": "ls", "middle": "ms"}[anchor],
                stroke_width=_thickness(1.5) if halo else 0,
                stroke_fill=PAPER,
            )


def _pixel(point: complex) -> tuple[float, float]:
    return point.real * _SCALE, point.imag * _SCALE


def _thickness(width: float) -> int:
    return max(1, round(width * _SCALE))


@cache
def _font(size: int) -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    """A font of the system's, which has more alphabets, or else the one inside Pillow."""
    for name in _FONTS:
        with suppress(OSError):
            return ImageFont.truetype(name, size)
    return ImageFont.load_default(size)
