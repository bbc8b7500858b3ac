"""The kinds of family that satcr can prove."""

from __future__ import annotations

from collections.abc import Iterator
from importlib import import_module

from satcr.families.kind import Kind

FOLDERS = (
    "paths",
    "joins",
    "periodic",  # Last, because it takes every family that the others leave.
)
"""Each has a module `kind` with a tuple `KINDS`. A family goes to the first kind that recognises it."""


def kinds() -> Iterator[Kind]:
    """In their order. A folder is loaded only when its turn comes."""
    for folder in FOLDERS:
        yield from import_module(f"satcr.families.{folder}.kind").KINDS
