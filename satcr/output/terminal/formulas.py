"""What `satcr prove` and `satcr forces` print for each graph: a title, and then the result's own text."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from satcr.families.result import FamilyResult, for_users
from satcr.output.terminal.text import size_fields, sizes

if TYPE_CHECKING:
    from satcr.families.paths.results import ForcesResult
    from satcr.inputs.sources import Loaded


def formula_lines(loaded: Loaded, result: FamilyResult) -> list[str]:
    """`loaded` is the family's graph G. It is empty for a family that has none, such as GP(n,3)."""
    graph = loaded.instance
    if not graph.vertices:
        title = result.name
    elif loaded.format == "family":
        title = f"{result.name}, where G has {sizes(graph)}"
    else:
        title = f"G = {result.name} ({sizes(graph)})"
    return [f"{title} [{result.seconds:.2f} s]", *for_users(result).text().splitlines()]


def formula_record(index: int, loaded: Loaded, result: FamilyResult) -> dict[str, Any]:
    """The JSON for the family at this place of the input."""
    record = for_users(result).to_json() | {"index": index, "notices": list(loaded.notices)}
    if loaded.instance.vertices:
        record |= size_fields(loaded.instance)
    return record


def forces_lines(loaded: Loaded, result: ForcesResult) -> list[str]:
    title = f"G = {result.name} ({sizes(loaded.instance)}) [{result.seconds:.2f} s]"
    return [title, *result.text().splitlines()]


def forces_record(index: int, loaded: Loaded, result: ForcesResult) -> dict[str, Any]:
    return result.to_json() | {"index": index} | size_fields(loaded.instance)
