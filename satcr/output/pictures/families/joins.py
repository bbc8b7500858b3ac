"""Pictures of G + nK1 and G □ Sn. They show a member in which two stars are repeated side by side."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from satcr.families.joins.patterns import join_edges
from satcr.families.joins.plans import RepeatPlan
from satcr.families.joins.proof import JoinMembers
from satcr.output.pictures.compose import Look, compose, refuse_if_large
from satcr.output.pictures.families.common import row_picture, titled
from satcr.output.pictures.layout.axes import lay_out_join
from satcr.output.pictures.layout.graph import lay_out
from satcr.output.pictures.picture import Picture

OUTER_FACES = 8
"""How many are tried where a member is laid out as any graph is."""


def member_picture(members: JoinMembers, title: str, labels: str) -> Picture:
    """A member with an even n."""
    plan = members.upper.tails[0]
    n = shown_stars(plan)
    if not members.kind.has_leaves:
        return join_picture(plan, f"{title}, n = {n}", labels)
    m, graph_edges = len(members.graph.vertices), len(members.graph.edges)
    refuse_if_large((n + 1) * m, n * m + (n + 1) * graph_edges, members.upper.at(n))
    drawing, member = members.drawing(n), members.member(n)
    layout = lay_out(len(member.vertices), member.edges, drawing.crossings, OUTER_FACES, free=True)
    return row_picture(layout, m, member.vertices, (), f"{title}, n = {n}", labels)


def join_picture(plan: RepeatPlan, title: str, labels: str, names: Sequence[str] = ()) -> Picture:
    """With copies of both the stars that repeat. `names` are for the vertices of G, in place of their own."""
    graph, n = plan.pattern.graph, shown_stars(plan)
    m, graph_edges, counts = graph.order, len(graph.edges), plan.counts_at(n)
    left, right = (counts[i] for i in sorted(plan.pair))
    others = n - left - right
    refuse_if_large(m + n, graph_edges + m * n, plan.cost(n))
    if m > 2:
        layout = lay_out_join(m, join_edges(graph, others + 2), _with_pair_last(plan), (left, right))
    else:
        layout = lay_out(m + n, join_edges(graph, n), plan.pattern.repeated(counts), OUTER_FACES)
    look = Look(
        labels,
        edges=dict.fromkeys(range(graph_edges, len(layout.edges)), "ray"),
        vertices=dict.fromkeys(range(m + others, m + n), "copy"),
    )
    words: list[Hashable] = list(names or graph.names or range(m))
    return compose(layout, words + _star_names(words, n), titled(title, layout), look)


def shown_stars(plan: RepeatPlan) -> int:
    """The n of the picture: the least with one copy of either repeated star, and two of one of them."""
    fewer, more = sorted(plan.counts[i] for i in plan.pair)
    return plan.first_n + 2 * max(0, 1 - fewer, 2 - more)


def _with_pair_last(plan: RepeatPlan) -> tuple[tuple[int, ...], ...]:
    """The plan's drawing with each of the two repeated stars once, renumbered so that these come last."""
    m, graph_edges = plan.pattern.graph.order, len(plan.pattern.graph.edges)
    counts = [1 if i in plan.pair else count for i, count in enumerate(plan.counts)]
    is_repeated = [i in plan.pair for i, count in enumerate(counts) for _ in range(count)]
    stars = sorted(range(len(is_repeated)), key=is_repeated.__getitem__)
    old_edges = [*range(graph_edges), *(graph_edges + star * m + v for star in stars for v in range(m))]
    new_number = {e: i for i, e in enumerate(old_edges)}
    drawn = plan.pattern.repeated(counts)
    return tuple(tuple(new_number[f] for f in drawn[e]) for e in old_edges)


def _star_names(taken: Sequence[Hashable], n: int) -> list[Hashable]:
    """t1, t2, …, or with another prefix if a vertex of G begins with that one."""
    prefixes = ("t", "s", "t'" * len(taken))
    prefix = next(each for each in prefixes if not any(str(word).startswith(each) for word in taken))
    return [f"{prefix}{i + 1}" for i in range(n)]
