"""Try to break the proved rows for G + nK1 or G □ Sn. Exits with 1 if anything is broken.

    python -m benchmarks.joins.controls joins 5 --solve 3

The heuristic must not beat a row at any n up to 10, and direct solves must agree with it.
"""

import argparse
import sys
import time
from collections import Counter

from benchmarks.formula_tables import TABLES
from satcr.base.deadline import Deadline
from satcr.inputs.constructions import build, parse
from satcr.model.factor import Factor
from satcr.solver.heuristic.restarts import draw
from satcr.solver.settings import Settings
from satcr.solver.solve import minimize

LAST_N = 10
SOLVE_SECONDS = 10


def control(subject, values, args):
    graph = Factor.from_graph6(subject.graph6).product(0)
    for n, value in values.items():
        member = build(parse(subject.family), n=n, graph=graph)
        drawn = draw(member, n, Deadline(), args.effort, value - 1).crossing_count
        if drawn < value:
            print(f"{subject}: a drawing for n = {n} has {drawn} crossings, not {value}")
            yield "BROKEN"
        else:
            yield "met" if drawn == value else "not reached"
        if n <= args.solve:
            found = minimize(member, Settings(), Deadline(SOLVE_SECONDS, time.process_time))
            yield f"solved, {found.status}" if found.lower <= value <= found.upper else "BROKEN"


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("table", choices=("joins", "stars"))
    parser.add_argument("graphs", nargs="+", help="numbers of vertices, or graph6 strings")
    parser.add_argument("--effort", type=float, default=1.0, help="of the heuristic")
    parser.add_argument("--solve", type=int, default=0, help="solve the members up to this n exactly")
    args = parser.parse_args()
    table, outcomes = TABLES[args.table], Counter()
    rows = table.read()
    for subject in table.select(args.graphs):
        if rows[subject]["status"] == "proved":
            outcomes.update(control(subject, table.values(rows[subject], LAST_N), args))
    print(dict(outcomes))
    return "BROKEN" in outcomes


if __name__ == "__main__":
    sys.exit(main())
