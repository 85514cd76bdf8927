"""Geometry and SVG. A point is a complex number, x + yj, in pixels, with y growing downwards."""
