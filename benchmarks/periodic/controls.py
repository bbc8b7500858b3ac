"""Attempts to break the proved rows of the table.

Each formula is compared with direct solves at three n beyond its windows' reach. Then its slope, and each
of its constants in turn, is raised, and the lower bounds aim at that false formula.

    python -m benchmarks.periodic.controls cycles5 named
"""

import argparse
import time
from collections import Counter
from fractions import Fraction

from benchmarks.formula_tables import TABLES
from satcr.base.deadline import Deadline
from satcr.base.steps import finish
from satcr.families.driver import Context
from satcr.families.formula import Formula
from satcr.families.periodic.cases import Cases
from satcr.families.periodic.family import from_expression
from satcr.families.periodic.lower import LowerBounds
from satcr.families.periodic.small import SmallPeriodic
from satcr.families.periodic.upper import UpperBounds
from satcr.inputs.constructions import parse
from satcr.model.factor import Factor
from satcr.solver.settings import Settings
from satcr.solver.solve import minimize
from satcr.solver.warm_up import warm_up

TABLE = TABLES["periodic"]


def raised(formula):
    """Each false formula, with the residue at which it is false."""
    yield Formula.of(formula.slope + Fraction(1, formula.period), formula.constants), 0
    for r in range(formula.period):
        yield Formula.of(formula.slope, [c + (i == r) for i, c in enumerate(formula.constants)]), r


def control(row, seconds):
    graph = Factor.from_graph6(row["graph6"]).product(0) if row["graph6"] else None
    family, formula = from_expression(row["family"], parse(row["family"]), graph), TABLE.formula(row)
    reach = int(dict(item.split("=") for item in row["parameters"].split()).get("d", 0))
    first = max(int(row["from_n"]), reach + 4)
    for n in range(first, first + max(3, formula.period)):
        found = minimize(family.member(n)[0], Settings(), Deadline(seconds, time.process_time))
        if not found.lower <= formula.at(n) <= (formula.at(n) if found.upper is None else found.upper):
            raise SystemExit(f"{row['family']} {row['graph6']}: a direct solve disagrees at n = {n}")
        yield "solved, and equal" if found.status == "optimal" else "bounded, and within the bounds"
    for false, r in raised(formula):
        deadline, cases = Deadline(seconds, time.process_time), Cases(family.tile, false)
        small = SmallPeriodic(UpperBounds(family.tile, 0, deadline), Context())
        finish(LowerBounds(cases, small, lambda _: None).steps(), deadline)
        if r not in cases.missing():
            raise SystemExit(f"{row['family']} {row['graph6']}: {false} was proved")
        yield "raised, and not proved"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="+")
    parser.add_argument("--seconds", type=float, default=1, help="for each solve, and each false formula")
    parser.add_argument("--every", type=int, default=1, help="take only every so many of a group")
    options = parser.parse_args()
    warm_up()
    for group in options.groups:
        rows = [row for row in TABLE.read().values() if row["group"] == group and row["status"] == "proved"]
        counts = Counter(
            outcome for row in rows[:: options.every] for outcome in control(row, options.seconds)
        )
        print(group, f"({len(rows[:: options.every])} formulas):", dict(counts), flush=True)


if __name__ == "__main__":
    main()
