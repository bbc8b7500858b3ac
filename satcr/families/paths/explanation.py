"""The proof for G □ Pn in words, to be read against Asiri et al. or docs/weighted-windows.md."""

from __future__ import annotations

import math
from collections.abc import Iterator
from fractions import Fraction

from satcr.families.paths.proof import ForceArgument, FormulaProof, WindowArgument
from satcr.families.paths.results import ProductMembers, formula
from satcr.families.paths.tiles import ProductTiling
from satcr.families.paths.windows import PARTS


def explain(proof: FormulaProof, members: ProductMembers, from_n: int) -> Iterator[str]:
    """The lines for the tiles, and for the induction with its base case."""
    yield from explain_tiling(members.tiling)
    claim, base = formula(proof.a, proof.b), proof.n0 - 1
    if drawn := [n for n in members.drawings if n >= from_n]:
        yield f"  For n = {', '.join(map(str, drawn))}, a drawing of its own has {claim} crossings."
    if proof.argument is not None:
        if isinstance(proof.argument, ForceArgument):
            yield from _forces(proof, proof.argument)
        else:
            yield from _windows(proof, proof.argument)
        how = "by search" if proof.at(base) > 0 else "trivially"
        yield f"  Base case: cr(G □ P{base}) ≥ {_signed(proof.at(base))}, {how}."
        yield f"  So cr(G □ Pn) ≥ {claim} for all n ≥ {base}."


def explain_small_n(proof: FormulaProof, from_n: int, from_n_least: bool, has_values: bool) -> Iterator[str]:
    """What became of the n below the induction. `has_values` tells if any is known below `from_n`."""
    if from_n < proof.n0 - 1 or has_values:
        yield "Each smaller n was solved exactly." if from_n_least else "Some smaller n were solved exactly."
    if not from_n_least:
        yield f"The search was stopped below n = {from_n}: the formula may start sooner."


def explain_tiling(tiling: ProductTiling) -> Iterator[str]:
    """A line for each family of tiles."""
    yield "Upper bound, by tiles (crossings/copies):"
    for family in tiling.families:
        front, middle, end = (f"{tile.cost}/{tile.copies}" for tile in family.parts.values())
        times = "t" if family.middle.copies == 1 else f"{family.middle.copies}t"
        order = " ".join(map(str, family.middle.left or ()))
        row = f"front {front}, t times the middle {middle}, end {end}"
        yield f"  n = {family.first_n} + {times}: {row}; the path edges lie in the order ({order})."


def _forces(proof: FormulaProof, argument: ForceArgument) -> Iterator[str]:
    parameters = f"a = {proof.a}, b = {_signed(proof.b)}, d = {argument.d}, m = {argument.m}"
    if argument.theorem == 2:
        parameters += f", l = {argument.ell}"
    yield f"Lower bound, by Theorem {argument.theorem} of Asiri et al., with {parameters}:"
    for part in PARTS:
        force, plus_force, star_force = map(_at_least, argument.bounds(part))
        starred = f", plus-force {plus_force}, so star-force {star_force}" if argument.theorem == 2 else ""
        yield f"  {part} force {force}{starred}"
    front, middle, end = (_signed(argument.used(part)) for part in PARTS)
    need = _signed(proof.at(argument.d - 1))
    yield f"  Middle: {middle} ≥ a = {proof.a}. Front and end: {front} + {end} ≥ a(d − 1) − b = {need}."


def _windows(proof: FormulaProof, argument: WindowArgument) -> Iterator[str]:
    a, n0, unit = proof.a, proof.n0, argument.unit
    yield (
        f"Lower bound, by weighted windows, with a = {a}, b = {_signed(proof.b)}, d = {argument.middle.d}, "
        f"margin {argument.margin}, n0 = {n0}, and weights in multiples of 1/{unit}:"
    )
    few = {1: "no crossing", 2: "at most 1 crossing"}.get(a, f"at most {a - 1} crossings")
    yield f"  In a smallest counterexample, each copy has {few} (Lemma 1 of Asiri et al.),"
    yield "  and the first and the last do so even with their path edges. In any such drawing:"
    weight = {}
    windows = (("middle", "μ", argument.middle), ("front", "F", argument.front), ("end", "E", argument.end))
    for name, symbol, window in windows:
        weight[symbol] = Fraction(window.least, unit)
        why = ", as it has no such drawing" if window.bound.value is None else ""
        yield f"    the {name} window G □ P{window.d} weighs at least {symbol} = {weight[symbol]}{why}"
    terms, total = "F + E", f"{weight['F']} + {weight['E']}"
    if count := argument.middle_count(n0):
        terms += f" + {count}·μ"
        total += f" + {count}·{weight['μ']}"
    yield f"  Slope: μ ≥ a = {a}. At n0, {terms} = {total} > a·n0 − b − 1 = {_signed(proof.at(n0) - 1)}."


def _signed(value: float) -> str:
    return "∞" if value == math.inf else str(value).replace("-", "−")


def _at_least(value: float) -> str:
    return "infinite" if value == math.inf else f"≥ {_signed(value)}"
