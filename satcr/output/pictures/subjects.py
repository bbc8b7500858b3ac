"""The picture of each thing that a user can ask for: a drawing, the result of a solve, or a family.

The picture of a `Drawing` has exactly its crossings. That of a result may have others, just as many, if that
lets the edges be straight. The picture of a family shows one member.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

from satcr.base.errors import InputError
from satcr.base.words import counted
from satcr.families.joins.proof import JoinMembers
from satcr.families.paths.results import ProductMembers
from satcr.families.periodic.proof import PeriodicMembers
from satcr.families.result import FamilyView, evidence_of, members_of
from satcr.model.drawing import Drawing
from satcr.model.instance import Instance
from satcr.model.result import Result, instance_of
from satcr.output.pictures.compose import Look, compose, refuse_if_large
from satcr.output.pictures.families import joins, periodic
from satcr.output.pictures.families.paths import product_picture
from satcr.output.pictures.layout.graph import Layout, lay_out
from satcr.output.pictures.layout.tuning import ATTEMPTS
from satcr.output.pictures.picture import Picture

R = TypeVar("R", bound=Result)
Subject = Drawing | Result | FamilyView


@dataclass(frozen=True, repr=False)
class Placed(Drawing):
    """A drawing whose layout has been found, so that all its pictures agree."""

    vertices: tuple[Hashable, ...]
    layout: Layout = field(compare=False)


def picture_of(subject: Subject, labels: str = "names") -> Picture:
    """`labels` is names, math or none. Raises InputError for what has no picture."""
    if isinstance(subject, Drawing):
        return graph_picture(subject, labels=labels)
    if isinstance(subject, FamilyView):
        return FAMILY_PICTURES.get(evidence_of(subject).kind.name, plain_member_picture)(subject, labels)
    if not isinstance(subject, Result):
        raise InputError(
            f"only a result of solve or prove, or a Drawing, has a picture, not {type(subject).__name__}"
        )
    if subject.drawing is None:
        why = f"the result is {subject.status} and has no drawing"
        raise InputError(why if subject.upper is None else "too large for a picture")
    instance = instance_of(subject)
    drawing = pictured(instance, subject).drawing if instance else None
    return graph_picture(drawing or subject.drawing, title=subject.name, labels=labels)


def plain_member(result: FamilyView) -> int:
    """The n that a plain picture shows: two steps into the formula, so that something has repeated."""
    return max(result.first_n, result.from_n) + 2


def plain_member_picture(result: FamilyView, labels: str, title: str | None = None) -> Picture:
    """One member, drawn as any graph is."""
    n = plain_member(result)
    if title is None:
        title = f"{_family_title(result)}, n = {n}"
    return graph_picture(result.drawing(n), title=title, labels=labels)


def has_graph_apart(result: FamilyView) -> bool:
    """Whether the family's name has a G, other than in GP, for a graph with a name of its own."""
    return result.name not in ("", result.family) and "G" in result.family.replace("GP", "")


def _family_title(result: FamilyView) -> str:
    return f"{result.family} for G = {result.name}" if has_graph_apart(result) else result.family


def _product_picture(result: FamilyView, labels: str) -> Picture:
    members = members_of(result, ProductMembers)
    return product_picture(members.graph, members.tiling.families[0], result.name, labels)


def _join_picture(result: FamilyView, labels: str) -> Picture:
    return joins.member_picture(members_of(result, JoinMembers), _family_title(result), labels)


def _periodic_picture(result: FamilyView, labels: str) -> Picture:
    members, title = members_of(result, PeriodicMembers), _family_title(result)
    try:
        return periodic.member_picture(members, title, labels)
    except InputError:
        # Pieces that do not fit in boxes still make a drawing.
        n = periodic.shown_n(members.family.tile, members.tiling.rows[0])
        return graph_picture(
            members.drawing(n), members.family.member(n)[0].vertices, f"{title}, n = {n}", labels
        )


FAMILY_PICTURES: dict[str, Callable[[FamilyView, str], Picture]] = {
    "GxPn": _product_picture,
    "G+nK1": _join_picture,
    "GxSn": _join_picture,
    "periodic": _periodic_picture,
}
"""By the name of the kind. A kind that is not listed gets `plain_member_picture`."""


def pictured(instance: Instance, result: R) -> R:
    """The result with the drawing that its picture shows, which costs just as much.

    Weights and capacities tell pairs of edges apart, so under them the crossings stay as they are.
    """
    if result.drawing is None:
        return result
    return replace(result, drawing=place(result.drawing, instance.vertices, free=instance.is_plain))


def place(
    drawing: Drawing, vertices: Sequence[Hashable] = (), attempts: int = ATTEMPTS, free: bool = False
) -> Placed:
    """Find a layout, with `attempts` and `free` as for `lay_out`.

    `vertices` gives their order, and adds those that are on no edge.
    """
    if isinstance(drawing, Placed):
        return drawing
    graph = Instance.from_edges(drawing.edges, vertices=vertices)
    refuse_if_large(len(graph.vertices), len(graph.edges), drawing.crossing_count)
    layout = lay_out(len(graph.vertices), graph.edges, drawing.crossings, attempts, free)
    return Placed(drawing.edges, layout.crossings, graph.vertices, layout)


def graph_picture(
    drawing: Drawing, vertices: Sequence[Hashable] = (), title: str = "", labels: str = "names"
) -> Picture:
    """Its title ends in the number of crossings."""
    placed, count = place(drawing, vertices), counted(drawing.crossing_count, "crossing")
    return compose(placed.layout, placed.vertices, f"{title}: {count}" if title else count, Look(labels))
