"""G + nK1 and G □ Sn, from a pattern of stars."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from satcr.families.joins.patterns import join_edges
from satcr.families.joins.proof import CONSTRUCTIONS, JOIN, Members
from satcr.families.joins.upper import Plan
from satcr.inputs.constructions import build
from satcr.output.pictures.compose import Look, compose, refuse_if_large
from satcr.output.pictures.families.common import row_picture, titled
from satcr.output.pictures.layout.axes import lay_out_join
from satcr.output.pictures.layout.graph import lay_out
from satcr.output.pictures.picture import Picture


def member_picture(members: Members, title: str, labels: str) -> Picture:
    """A member with an even n."""
    plan = members.upper.tails[0]
    n = shown_stars(plan)
    if members.kind == JOIN:
        return join_picture(plan, f"{title}, n = {n}", labels)
    m, own = len(members.graph.vertices), len(members.graph.edges)
    refuse_if_large((n + 1) * m, n * m + (n + 1) * own, members.upper.at(n))
    drawing, member = members.drawing(n), build(CONSTRUCTIONS[members.kind], n=n, graph=members.graph)
    layout = lay_out(len(member.vertices), member.edges, drawing.crossings, 8, free=True)
    return row_picture(layout, m, member.vertices, (), f"{title}, n = {n}", labels)


def join_picture(plan: Plan, title: str, labels: str, names: Sequence[str] = ()) -> Picture:
    """With copies of both the stars that repeat. The stars are numbered from 1."""
    pattern, graph = plan.pattern, plan.pattern.graph
    m, own = graph.order, len(graph.edges)
    counts = plan.counts_at(shown_stars(plan))
    once = [1 if i in plan.pair else count for i, count in enumerate(counts)]
    # The two stars go last.
    kinds = [i for i, count in enumerate(once) for _ in range(count)]
    order = sorted(range(len(kinds)), key=lambda star: (kinds[star] in plan.pair, star))
    old = [*range(own), *(own + star * m + v for star in order for v in range(m))]
    new, drawn = {e: i for i, e in enumerate(old)}, pattern.repeated(once)
    crossings = tuple(tuple(new[f] for f in drawn[e]) for e in old)
    refuse_if_large(m + sum(counts), own + m * sum(counts), plan.cost(sum(counts)))
    left, right = (counts[i] for i in sorted(plan.pair))
    if m > 2:
        layout = lay_out_join(m, join_edges(graph, len(kinds)), crossings, (left, right))
    else:
        layout = lay_out(m + sum(counts), join_edges(graph, sum(counts)), pattern.repeated(counts), 8)
    words: list[Hashable] = list(names or graph.names or range(m))
    letter = next(c for c in ("t", "s", "t'" * m) if not any(str(word).startswith(c) for word in words))
    look = Look(
        labels,
        edges=dict.fromkeys(range(own, len(layout.edges)), "ray"),
        vertices=dict.fromkeys(range(m + len(kinds) - 2, m + sum(counts)), "copy"),
    )
    return compose(
        layout, words + [f"{letter}{i + 1}" for i in range(sum(counts))], titled(title, layout), look
    )


def shown_stars(plan: Plan) -> int:
    fewer, more = sorted(plan.counts[i] for i in plan.pair)
    return plan.first_n + 2 * max(0, 1 - fewer, 2 - more)
