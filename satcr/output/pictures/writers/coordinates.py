"""A picture as JSON, for those who draw it themselves. Lengths are in points, and y is up."""

from __future__ import annotations

import json

from satcr.output.pictures.layout.geometry import flatten
from satcr.output.pictures.picture import Picture

COORDINATES_VERSION = 1

JSON_DECIMALS = 6
"""The points along a curve are finer than its printed control points."""


def to_json(picture: Picture) -> str:
    """The vertices, and each edge as a polyline, from the lower left corner of the page."""
    # The keys of a JSON object are text, in which 1 and "1" would be one vertex.
    spell = str if len(set(map(str, picture.vertices))) == len(picture.vertices) else repr

    def xy(point: complex) -> list[float]:
        offset = point - picture.low
        return [round(offset.real, JSON_DECIMALS), round(offset.imag, JSON_DECIMALS)]

    lines = {stroke.edge: flatten(stroke.points).tolist() for stroke in picture.strokes}
    drawing = picture.drawing
    edges = [
        {"ends": list(map(spell, ends)), "points": list(map(xy, lines[e])), "crosses": drawing.crossings[e]}
        for e, ends in enumerate(drawing.edges)
    ]
    vertices = {spell(name): xy(at) for name, at in picture.vertices.items()}
    return json.dumps({"version": COORDINATES_VERSION, "vertices": vertices, "edges": edges}) + "\n"
