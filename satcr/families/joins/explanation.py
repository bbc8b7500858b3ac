"""A proof in words: the drawing, the cases, and the count that ends each."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import islice

from satcr.base.compiling import Array
from satcr.families.joins.budgets import BARRED, Budget, Count, Stage, added_up
from satcr.families.joins.cases import Case
from satcr.families.joins.model import types_on
from satcr.families.joins.proof import JoinProof
from satcr.families.joins.rooted import Argument, RootedSearch, Theorem, first_barred
from satcr.families.joins.upper import Plan

SHOWN = 24
"""Lines of cases. The certificate has the rest."""


def explain(proof: JoinProof) -> list[str]:
    lower, names = proof.lower, [str(v) for v in proof.graph.names or range(proof.graph.order)]
    lines = ["Upper bound, by repeating stars side by side (a star is a new vertex with its edges to G):"]
    lines += [f"  {_plan(plan)}" for plan in sorted(proof.upper.tails, key=lambda plan: plan.first_n)]
    if lower.method == "path":
        path = "–".join(names[v] for v in lower.path or ())
        return [*lines, f"Lower bound: the path {path} gives four K3,n, with no crossing in three of them."]
    if lower.routing:
        lines += _routed(proof, names)
    for theorem, images in lower.theorems:
        lines += _theorem(proof, theorem, [names[v] for v in images], theorem is lower.theorems[0][0])
    return lines + [f"cr(G □ S{n}) ≥ {bound.value}, by search." for n, bound in lower.solved.items()]


def explain_survivor(search: RootedSearch, survived: bool) -> list[str]:
    goal = f"cr(H + nK1) ≥ {search.claim.formula} for the subgraph H = g6:{search.graph.graph6}"
    lines = [f"Open: {'no count was found' if survived else 'the search was stopped'} on the way to {goal}."]
    if search.current:
        case, stage = search.current
        lines += [f"  After {_many(search.closed, 'case')}, this one is left, for {_range(stage)}:"]
        lines += [f"  {_case(case, list(map(str, range(search.graph.order))))}"]
        lines += [f"  {_star(case, stage.stars[:i], star)}." for i, star in enumerate(stage.stars) if i]
    return lines


def _plan(plan: Plan) -> str:
    table, (a, b) = plan.pattern.table, plan.pair
    rest = sum(count for i, count in enumerate(plan.counts) if i not in plan.pair)
    copies = " and ".join(f"t + {plan.counts[i]}".removesuffix(" + 0") for i in plan.pair)
    text = (
        f"n = {_sum([(2, 't'), (plan.first_n, '')])}: G has {_many(table[0, 0], 'crossing')}. Two stars that "
        f"do not cross each other cross G {table[0, a + 1]} and {table[0, b + 1]} times. Take them {copies} "
        f"times{', with ' + _many(rest, 'other star') if rest else ''}."
    )
    if plan.leaves:
        text += f" A copy of G with {_many(plan.leaves[a].cost, 'crossing')} replaces each centre."
    return text


def _routed(proof: JoinProof, names: list[str]) -> list[str]:
    lower = proof.lower
    assert lower.routing
    roots = ", ".join(f"{names[p[0]]} ({chance})" for p, chance in lower.routing.paths.items() if len(p) == 1)
    ends = ", ".join(names[v] for v in lower.routing.vertices)
    lines = [
        f"Lower bound: in each outer copy of G, pick a random root, {roots}, and random paths to {ends}.",
        "  No edge expects more than one path, so these stars draw a join with no more crossings.",
    ]
    if lower.apex:
        lines.append(
            f"  For n ≥ {-(-1 // lower.spare)} each outer copy adds {lower.per_leaf}, which it has with the "
            f"rest as an apex, on edges that expect at most {1 - lower.spare} of a path."
        )
    return lines


def _theorem(proof: JoinProof, theorem: Theorem, names: list[str], main: bool) -> list[str]:
    m, claim = theorem.graph.order, theorem.claim
    cases, counts, stars = theorem.size.values()
    whole = (m, len(theorem.graph.edges)) == (proof.graph.order, len(proof.graph.edges))
    edges = " ".join(f"{names[u]}–{names[v]}" for u, v in theorem.graph.edges)
    subject = "H = G" if whole else f"the subgraph H = g6:{theorem.graph.graph6} ({edges})"
    extent = f"{_many(cases, 'case')} and {_many(counts, 'count')}, with up to {_many(stars, 'star')} named"
    kleitman = "Kleitman's theorem, which the certificate proves anew"
    if not main:
        values = ", ".join(str(claim.at(n)) for n in range(1, max(len(claim.small), proof.from_n) + 1))
        return [f"Likewise, {subject} gives {values} for the first n, in {extent}."]
    if not cases:
        return [f"Lower bound for the join: cr(K{m},n) ≥ Z({m}, n). That is {kleitman}."]
    lines = list(islice(_cases(theorem, names), SHOWN + 1))
    return [
        f"Lower bound for the join: {subject} gives {claim.formula}, in {extent}.",
        "  Take a least counterexample, and let T1 be a star that crosses H least. Deleting stars leaves at "
        "least the formula.",
        f"  Deleting H too leaves at least Z({m}, ·), by {kleitman}.",
        "  So each deletion has a budget, for the crossings that it removes.",
        *(f"  {line}" for line in lines[:SHOWN]),
        *["  … The certificate has the rest."] * (len(lines) > SHOWN),
    ]


def _cases(theorem: Theorem, names: list[str]) -> Iterator[str]:
    rows = ((placement, row) for placement, rows in theorem.cases.items() for row in rows)
    for number, (placement, (code, within, odd, even)) in enumerate(rows, 1):
        case = Case(placement, code, within)
        yield f"Case {number}. {_case(case, names)}"
        for n, argument in ((1, odd), (2, even)):
            lines = _argument(case, Stage(theorem.claim, (0,), n, True), first_barred(case), argument)
            yield from (f"  {line}" for line in lines)


def _case(case: Case, names: list[str]) -> str:
    name = [names[v] for v in case.placement.order]
    slots = [slot for i, slot in enumerate(case.placement.slots) if case.code >> i & 1]
    crossed = " and ".join(f"T1–{name[a]} crosses {name[b]}–{name[c]}" for (b, c), a in slots)
    within = f"H has {_many(case.within, 'crossing')}"
    return f"The order at T1 is ({' '.join(name)}); {crossed or 'T1 does not cross H'}; {within}."


def _argument(case: Case, stage: Stage, barred: Array, argument: Argument) -> Iterator[str]:
    if stage.others == 0:
        if not stage.onwards:
            yield f"{_range(stage)}: these stars make {case.cost(stage.stars)}, which is enough."
            return
        stage = stage._replace(n=stage.n + 2)
    for single in argument.singly:
        yield from _argument(case, stage._replace(onwards=False), barred, single)
        stage = stage._replace(n=stage.n + 2)
    barred = barred.copy()
    for star, deeper in argument.stars:
        yield f"{_range(stage)}: suppose {_star(case, stage.stars, star)}."
        lines = _argument(case, stage._replace(stars=(*stage.stars, star)), barred, deeper)
        yield from (f"  {line}" for line in lines)
        barred[star] = BARRED
    count = _count(case, stage, barred, argument.count)
    yield f"{_range(stage)}{', otherwise' * bool(argument.stars)}: {count}"


def _count(case: Case, stage: Stage, barred: Array, count: Count) -> str:
    total = added_up(stage, count)
    least, named = int(total.shares(case, barred).min()), len(stage.stars)
    if barred.all():
        return "no type is left for another star."
    stars = {star: f"T{i}" for i, star in reversed(list(enumerate(stage.stars, 1)))}
    for star in (star for _, budget in count for star in budget.added):
        stars.setdefault(star, f"X{1 + sum(name[0] == 'X' for name in stars.values())}")
    budgets = _sum([(weight, f"({_budget(budget, stars)})") for weight, budget in count])
    share = _sum([(total.graph, "cr(T, H)"), *((w, f"cr(T, {stars[s]})") for s, w in total.weights.items())])
    if stage.onwards:
        rate = Fraction(total.growth, 2)
        spent = _sum([(least, "n"), (total.spent(case) - least * named, "")])
        allowed = _sum([(rate, "n"), (total.allowed - rate * stage.n, "")])
    else:
        spent, allowed = str(total.spent(case) + least * stage.others), str(total.allowed)
    every = (
        f"Every other star T has {share} ≥ {_sum([(least, '')])}"
        if share != "0"
        else "The other stars cancel"
    )
    return f"{budgets} allows {allowed}. {every}, which makes {spent}."


def _budget(budget: Budget, stars: dict[int, str]) -> str:
    if budget.rule == "counting":
        return "delete each star in turn"
    gone = ["H"] * (budget.rule == "kleitman") + [f"T{i + 1}" for i in budget.removed]
    return f"delete {', '.join(gone)}" + f"; add {', '.join(stars[s] for s in budget.added)}" * bool(
        budget.added
    )


def _star(case: Case, named: Sequence[int], star: int) -> str:
    crossings = types_on(len(case.placement.order)).with_star(star)[list(named)]
    others = "".join(f", T{i} {count}" for i, count in enumerate(crossings, 1))
    return f"T{len(named) + 1} has type {star}, which crosses H {case.with_graph[star]}{others} times"


def _range(stage: Stage) -> str:
    return f"{('even', 'odd')[stage.n % 2]} n ≥ {stage.n}" if stage.onwards else f"n = {stage.n}"


def _sum(terms: Sequence[tuple[Fraction | int, str]]) -> str:
    text = ""
    for factor, term in terms:
        if factor:
            size = f"({abs(factor)})" if term and factor.denominator > 1 else str(abs(factor))
            size = "" if term and abs(factor) == 1 else size + "·" * (len(term) > 1)
            text += (" − " if factor < 0 else " + ") + size + term
    return ("−" + text[3:] if text.startswith(" −") else text[3:]) or "0"


def _many(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * int(count != 1)}"
