"""Pictures of certificates and results.

A `Subject` is laid out and composed into a `Picture` of plain shapes, which the SVG, PNG and HTML
writers share. DOT is written from the subject, as Graphviz makes its own layout.
"""

from broadcast.drawing.notebook import notebook_html

__all__ = ["notebook_html"]
