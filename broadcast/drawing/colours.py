"""Colours that stay apart under every common kind of colour blindness."""

from __future__ import annotations

PAPER = "#ffffff"
INK = "#1f2328"
SOFT_INK = "#59636e"
EDGE = "#8c959f"
BLANK = "#e6e9ec"
# From the palette of Okabe and Ito.
SOURCE = "#d55e00"
WEIGHT = "#e69f00"
TOLL = "#0072b2"
MARK = "#cc79a7"

# Samples of viridis, by van der Walt and Smith. Its lightness only rises, so it survives grey too.
_VIRIDIS = "#440154 #482878 #3e4989 #31688e #26828e #1f9e89 #35b779 #6ece58 #b5de2b #fde725".split()  # noqa: SIM905


def round_colour(r: int, rounds: int) -> str:
    if r == 0:
        return SOURCE
    place = (r - 1) / max(1, rounds - 1) * (len(_VIRIDIS) - 1)
    below = min(int(place), len(_VIRIDIS) - 2)
    return mixed(_VIRIDIS[below], _VIRIDIS[below + 1], place - below)


def call_colour(r: int, rounds: int) -> str:
    """Darker than the round's colour, as a thin yellow line is lost on white."""
    return mixed(round_colour(r, rounds), INK, 0.3)


def mixed(one: str, other: str, share: float) -> str:
    pairs = zip(_channels(one), _channels(other), strict=True)
    return "#" + bytes(round(a + share * (b - a)) for a, b in pairs).hex()


def ink_on(fill: str) -> str:
    red, green, blue = _channels(fill)
    return INK if 0.3 * red + 0.59 * green + 0.11 * blue > 125 else PAPER


def _channels(colour: str) -> bytes:
    return bytes.fromhex(colour[1:])
