"""Reading a tile file, by which a user describes any strip or ring. This one gives the Möbius ladders:

    {"tile": [["a", "b", 0], ["a", "a", 1], ["b", "b", 1]], "ring": true, "twist": [["a", "b"], ["b", "a"]]}

Each entry [u, v, step] is an edge from u in each copy j to v in copy j + step. docs/periodic.md has the rest.
"""

from __future__ import annotations

import json
import os
import re
from typing import Any

from satcr.base.errors import InputError
from satcr.families.periodic.family import Periodic
from satcr.families.periodic.tile import Link, Tile, link
from satcr.inputs.formats.places import quote
from satcr.inputs.sources import text_of

VERSION = 1
FIELDS = ("tile", "ring", "twist", "version")
MAX_BYTES = 2**20


def read_tile_file(path: str) -> Periodic | None:
    """None if this is some other file, which the readers of graphs may know or explain."""
    try:
        text = text_of(path) if os.path.isfile(path) and os.path.getsize(path) <= MAX_BYTES else ""
    except InputError:
        return None
    if not (re.match(r"\s*\{", text) and re.search(r'"tile"\s*:', text)):
        return None
    try:
        data = json.loads(text, object_pairs_hook=_record)
        return _family(path, data) if "tile" in data else None
    except json.JSONDecodeError as error:
        raise InputError(f"{path}: line {error.lineno}, column {error.colno}: {error.msg}") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except (ValueError, RecursionError):
        raise InputError(f"{path}: it is not valid JSON") from None


def _record(fields: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(dict(fields)) < len(fields):
        raise InputError("a field is given twice")
    return dict(fields)


def _family(path: str, data: dict[str, Any]) -> Periodic:
    if unknown := [key for key in data if key not in FIELDS]:
        raise InputError(f"a tile file has no field {quote(unknown[0])}, only {', '.join(FIELDS)}")
    if data.get("version", VERSION) != VERSION:
        raise InputError(f"this satcr reads tile files of version {VERSION} only")
    ring = data.get("ring", False)
    if type(ring) is not bool:
        raise InputError('"ring" must be true or false')
    numbers, links = _links(data["tile"])
    twist = _twist(data.get("twist", []), numbers, ring)
    return Periodic(path, Tile.of(len(numbers), links, ring, 0 if ring else 1, twist), names=tuple(numbers))


def _links(entries: Any) -> tuple[dict[int | str, int], list[Link]]:
    """The vertices are numbered in the order in which they first occur."""
    numbers: dict[int | str, int] = {}
    entry_of: dict[Link, int] = {}
    for i, (u, v, step) in enumerate(_rows(entries, '"tile"', "[u, v, step]", 3), 1):
        if type(step) is not int:
            raise InputError(f'entry {i} of "tile": the step must be an integer')
        if (u, step) == (v, 0):
            raise InputError(f'entry {i} of "tile" is a loop')
        each = link(numbers.setdefault(u, len(numbers)), numbers.setdefault(v, len(numbers)), step)
        if each in entry_of:
            raise InputError(f'entries {entry_of[each]} and {i} of "tile" are the same edge')
        entry_of[each] = i
    if len(set(map(str, numbers))) < len(numbers):
        raise InputError("a vertex is written once as a number and once as text")
    return numbers, list(entry_of)


def _twist(entries: Any, numbers: dict[int | str, int], ring: bool) -> list[int]:
    moved = _rows(entries, '"twist"', "[vertex, its image]", 2)
    if moved and not ring:
        raise InputError('only a ring has a twist; add "ring": true')
    images = dict(map(tuple, moved))
    if len(images) < len(moved) or set(images.values()) != set(images) or not set(images) <= set(numbers):
        raise InputError('"twist" must permute some vertices of the tile')
    return [numbers[images.get(v, v)] for v in numbers]


def _rows(value: Any, what: str, form: str, length: int) -> list[Any]:
    if type(value) is not list:
        raise InputError(f"{what} must be a list of {form}")
    for i, row in enumerate(value, 1):
        if type(row) is not list or len(row) != length or not all(type(v) in (int, str) for v in row[:2]):
            raise InputError(f"entry {i} of {what} must be {form}, with integers or text for vertices")
    return value
