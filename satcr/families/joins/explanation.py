"""The proof for G + nK1 or G □ Sn as the terminal prints it: the drawing, the cases, and their counts.

H is the subgraph of G that is argued about. T1, T2, … are the named stars, T is any other star, and X1, X2, …
are stars that a budget adds.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import islice

from satcr.families.joins.arguments import Counted, JoinTheorem, ProofLine, Supposed
from satcr.families.joins.budgets import Budget, Count, Stage
from satcr.families.joins.cases import JoinCase
from satcr.families.joins.plans import RepeatPlan
from satcr.families.joins.proof import JoinBound, JoinProof
from satcr.families.joins.rooted import RootedSearch
from satcr.families.joins.star_types import types_on

SHOWN = 24
"""Lines of cases. The certificate has the rest."""


def explain(proof: JoinProof) -> list[str]:
    """Both bounds, line by line."""
    lower, names = proof.lower, [str(v) for v in proof.graph.names or range(proof.graph.order)]
    lines = ["Upper bound, by repeating stars side by side (a star is a new vertex with its edges to G):"]
    lines += [f"  {_plan(plan)}" for plan in sorted(proof.upper.tails, key=lambda plan: plan.first_n)]
    if lower.method == "path":
        path = "–".join(names[v] for v in lower.path or ())
        return [*lines, f"Lower bound: the path {path} gives four K3,n, with no crossing in three of them."]
    if lower.routing:
        lines += _routed(lower, names)
    for i, (theorem, images) in enumerate(lower.theorems):
        describe = _main_theorem if i == 0 else _further_theorem
        lines += describe(proof, theorem, [names[v] for v in images])
    return lines + [f"cr(G □ S{n}) ≥ {bound.value}, by search." for n, bound in lower.solved.items()]


def explain_survivor(search: RootedSearch, survived: bool) -> list[str]:
    """Where a search got stuck, or was when it was stopped."""
    goal = f"cr(H + nK1) ≥ {search.claim.formula} for the subgraph H = g6:{search.graph.graph6}"
    lines = [f"Open: {'no count was found' if survived else 'the search was stopped'} on the way to {goal}."]
    if search.current:
        case, stage = search.current
        lines.append(f"  After {_many(search.closed, 'case')}, this one is left, for {_range(stage)}:")
        lines.append(f"  {_case(case, list(map(str, range(search.graph.order))))}")
        lines += [f"  {_star(case, stage.stars[:i], stage.stars[i])}." for i in range(1, len(stage.stars))]
    return lines


def _plan(plan: RepeatPlan) -> str:
    pattern, (a, b) = plan.pattern, plan.pair
    rest = sum(count for i, count in enumerate(plan.counts) if i not in plan.pair)
    copies = " and ".join(_sum([(1, "t"), (plan.counts[i], "")]) for i in plan.pair)
    others = f", with {_many(rest, 'other star')}" if rest else ""
    text = (
        f"n = {_sum([(2, 't'), (plan.first_n, '')])}: G has {_many(pattern.within, 'crossing')}. Two stars "
        f"that do not cross each other cross G {pattern.with_graph[a]} and {pattern.with_graph[b]} times. "
        f"Take them {copies} times{others}."
    )
    if plan.leaves:
        text += f" A copy of G with {_many(plan.leaves[a].cost, 'crossing')} replaces each centre."
    return text


def _routed(lower: JoinBound, names: list[str]) -> list[str]:
    assert lower.routing
    roots = ", ".join(f"{names[root]} ({chance})" for root, chance in lower.routing.roots.items())
    ends = ", ".join(names[v] for v in lower.routing.vertices)
    lines = [
        f"Lower bound: in each outer copy of G, pick a random root, {roots}, and random paths to {ends}.",
        "  No edge expects more than one path, so these stars draw a join with no more crossings.",
    ]
    if lower.apex:
        lines.append(
            f"  For n ≥ {math.ceil(1 / lower.spare)} each outer copy adds {lower.per_leaf}, which it has "
            f"with the rest as an apex, on edges that expect at most {1 - lower.spare} of a path."
        )
    return lines


def _main_theorem(proof: JoinProof, theorem: JoinTheorem, names: list[str]) -> list[str]:
    m, kleitman = theorem.graph.order, "Kleitman's theorem, which the certificate proves anew"
    if not theorem.size.cases:
        return [f"Lower bound for the join: cr(K{m},n) ≥ Z({m}, n). That is {kleitman}."]
    lines = [
        f"Lower bound for the join: {_subject(proof, theorem, names)} gives {theorem.claim.formula}, "
        f"in {_extent(theorem)}.",
        "  Take a least counterexample, and let T1 be a star that crosses H least. Deleting stars leaves at "
        "least the formula.",
        f"  Deleting H too leaves at least Z({m}, ·), by {kleitman}.",
        "  So each deletion has a budget, for the crossings that it removes.",
    ]
    cases = list(islice(_cases(theorem, names), SHOWN + 1))
    lines += [f"  {line}" for line in cases[:SHOWN]]
    if len(cases) > SHOWN:
        lines.append("  … The certificate has the rest.")
    return lines


def _further_theorem(proof: JoinProof, theorem: JoinTheorem, names: list[str]) -> list[str]:
    last = max(len(theorem.claim.small), proof.from_n)
    values = ", ".join(str(theorem.claim.at(n)) for n in range(1, last + 1))
    subject = _subject(proof, theorem, names)
    return [f"Likewise, {subject} gives {values} for the first n, in {_extent(theorem)}."]


def _subject(proof: JoinProof, theorem: JoinTheorem, names: list[str]) -> str:
    if proof.is_about_all_of_g(theorem):
        return "H = G"
    edges = " ".join(f"{names[u]}–{names[v]}" for u, v in theorem.graph.edges)
    return f"the subgraph H = g6:{theorem.graph.graph6} ({edges})"


def _extent(theorem: JoinTheorem) -> str:
    cases, counts, stars = theorem.size
    return f"{_many(cases, 'case')} and {_many(counts, 'count')}, with up to {_many(stars, 'star')} named"


def _cases(theorem: JoinTheorem, names: list[str]) -> Iterator[str]:
    """A line is indented once for each named star."""
    for number, (case, lines) in enumerate(theorem.replay(), 1):
        yield f"Case {number}. {_case(case, names)}"
        for line in lines:
            if text := _line(case, line):
                yield "  " * len(line.stage.stars) + text


def _case(case: JoinCase, names: list[str]) -> str:
    name = [names[v] for v in case.placement.order]
    crossed = " and ".join(f"T1–{name[a]} crosses {name[b]}–{name[c]}" for (b, c), a in case.crossings)
    within = f"H has {_many(case.within, 'crossing')}"
    return f"The order at T1 is ({' '.join(name)}); {crossed or 'T1 does not cross H'}; {within}."


def _line(case: JoinCase, line: ProofLine) -> str | None:
    stage = line.stage
    if isinstance(line, Supposed):
        return f"{_range(stage)}: suppose {_star(case, stage.stars, line.star)}."
    if isinstance(line, Counted):
        otherwise = ", otherwise" if line.argument.stars else ""
        return f"{_range(stage)}{otherwise}: {_count(case, line)}"
    if stage.onwards:
        return None  # the line for the larger n follows
    return f"{_range(stage)}: these stars make {case.cost(stage.stars)}, which is enough."


def _count(case: JoinCase, line: Counted) -> str:
    stage, count, total, least = line.stage, line.argument.count, line.total, line.least
    if least is None:
        return "no type is left for another star."
    names = _star_names(stage, count)
    budgets = _sum([(weight, f"({_budget(budget, names)})") for weight, budget in count])
    with_types = [(factor, f"cr(T, {names[star]})") for star, factor in total.share_of_types.items()]
    share = _sum([(total.share_of_graph, "cr(T, H)"), *with_types])
    if stage.onwards:
        rate = Fraction(total.growth, 2)
        spent = _sum([(least, "n"), (total.spent(case) - least * len(stage.stars), "")])
        allowed = _sum([(rate, "n"), (total.allowed - rate * stage.n, "")])
    else:
        spent, allowed = str(total.spent(case) + least * stage.unnamed), str(total.allowed)
    if share == "0":
        return f"{budgets} allows {allowed}. The other stars cancel, which makes {spent}."
    each = f"Every other star T has {share} ≥ {_sum([(least, '')])}"
    return f"{budgets} allows {allowed}. {each}, which makes {spent}."


def _star_names(stage: Stage, count: Count) -> dict[int, str]:
    """For each type in a count, the first named star that has it, or else a new letter X."""
    names: dict[int, str] = {}
    for i, star in enumerate(stage.stars, 1):
        names.setdefault(star, f"T{i}")
    added = dict.fromkeys(star for _, budget in count for star in budget.added if star not in names)
    return names | {star: f"X{i}" for i, star in enumerate(added, 1)}


def _budget(budget: Budget, names: dict[int, str]) -> str:
    if budget.rule == "counting":
        return "delete each star in turn"
    deleted = [f"T{i + 1}" for i in budget.removed]
    if budget.rule == "kleitman":
        deleted.insert(0, "H")
    text = f"delete {', '.join(deleted)}"
    return f"{text}; add {', '.join(names[star] for star in budget.added)}" if budget.added else text


def _star(case: JoinCase, named: Sequence[int], star: int) -> str:
    crossings = types_on(len(case.placement.order)).with_star(star)[list(named)]
    others = "".join(f", T{i} {count}" for i, count in enumerate(crossings, 1))
    return f"T{len(named) + 1} has type {star}, which crosses H {case.with_graph[star]}{others} times"


def _range(stage: Stage) -> str:
    if not stage.onwards:
        return f"n = {stage.n}"
    return f"{'odd' if stage.n % 2 else 'even'} n ≥ {stage.n}"


def _sum(terms: Sequence[tuple[Fraction | int, str]]) -> str:
    """Terms with their factors, such as 2n − cr(T, H) + 3. A constant is the factor of the empty term."""
    text = ""
    for factor, term in terms:
        if factor < 0:
            text += (" − " if text else "−") + _product(-factor, term)
        elif factor > 0:
            text += (" + " if text else "") + _product(factor, term)
    return text or "0"


def _product(factor: Fraction | int, term: str) -> str:
    if not term:
        return str(factor)
    if factor == 1:
        return term
    number = f"({factor})" if factor.denominator > 1 else str(factor)
    return f"{number}{term}" if len(term) == 1 else f"{number}·{term}"


def _many(count: int, noun: str) -> str:
    return f"{count:,} {noun if count == 1 else noun + 's'}"
