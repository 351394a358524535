"""Reading a picture back from its SVG."""

from xml.etree import ElementTree

SVG = "{http://www.w3.org/2000/svg}"


def size_of(svg):
    root = ElementTree.fromstring(svg)
    return complex(int(root.get("width")), int(root.get("height")))


def groups(svg, *roles):
    return [g for g in ElementTree.fromstring(svg).iter(f"{SVG}g") if g.get("class") in roles]


def discs(svg):
    """Each vertex's round, centre, radius and colour, by its label."""
    found = {}
    for group in groups(svg, "vertex", "source"):
        disc = group.findall(f"{SVG}circle")[-1].attrib
        centre = complex(float(disc["cx"]), float(disc["cy"]))
        label = group[0].text.rsplit(": ", 1)[0]
        found[label] = group.get("data-round"), centre, float(disc["r"]), disc["fill"]
    return found
