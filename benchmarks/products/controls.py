"""Try to break the proved rows of the table. Exits with 1 if anything is broken.

Run it as `python -m benchmarks.products.controls`, with one of

drawings 5 6 7    the heuristic must not beat a row, for any n up to 8
false 5 6         no method may prove a row with a raised by 1, or with b lowered by 1
direct 5          exact solves for n = 1 to 4, and glued drawings for n up to 12, must agree
tables 5 6        results.csv and paper.csv must agree, and G's formula must bound its subgraphs'
"""

import argparse
import dataclasses
import sys
import time
from collections import Counter
from contextlib import closing

import networkx as nx

from benchmarks.formula_tables import TABLES
from satcr.base.deadline import Deadline
from satcr.families.driver import Context, prove
from satcr.families.notation import PATHS
from satcr.families.paths.prover import PathProver
from satcr.graphs.planarity.planarization import realize
from satcr.model.factor import Factor
from satcr.solver.heuristic.restarts import draw
from satcr.solver.settings import Settings
from satcr.solver.solve import minimize
from satcr.solver.warm_up import warm_up

values = TABLES["products"].values


def drawings(row, graph, _):
    for n, value in values(row, 8).items():
        found = draw(graph.product(n), n, Deadline(), effort=0.5, target=value - 1).crossing_count
        yield "BROKEN" if found < value else "met" if found == value else "above"


def false(row, graph, seconds):
    """The prover is given the false formula, and not the drawings that would refute it at once."""
    a, b = int(row["a"]), int(row["b"])
    for false_a, false_b in ((a + 1, b), (a, b - 1)) if a else ():
        deadline = Deadline(seconds, time.process_time)
        prover = PathProver(graph, Context(deadline=deadline))
        with closing(prover.oracle):
            prover.upper = dataclasses.replace(prover.upper, a=false_a, b=false_b)
            # A formula that starts late must be allowed to start as late here.
            for _ in prover.race(int(row["from_n"]) + 1):
                if deadline.passed:
                    break
            yield "BROKEN" if prover.induction else "unproved in time" if deadline.passed else "refuted"


def direct(row, graph, seconds):
    for n, value in values(row, 4).items():
        found = minimize(graph.product(n), Settings(), Deadline(seconds, time.process_time))
        agrees = found.lower <= value <= found.upper
        yield "BROKEN" if not agrees else "solved" if found.status == "optimal" else "only bounded"
    result = prove(PATHS, graph.product(0), Context())
    for n, value in values(row, 12).items():
        drawing = result.drawing(n)
        is_real = (
            realize((n + 1) * graph.order, graph.product_edges(n), drawing.crossings) == drawing.crossings
        )
        yield "glued" if is_real and drawing.crossing_count == value else "BROKEN"


def tables(row, graph, _):
    other = PROVED["paper"].get(row["graph6"])
    if other:
        yield "same formula" if other["formula"] == row["formula"] else "BROKEN"
    for edge in graph.edges:
        smaller = nx.restricted_view(graph.to_networkx(), [], [edge])
        for below in PROVED["auto"].values():
            if (below["vertices"], int(below["edges"])) == (row["vertices"], len(graph.edges) - 1):
                shape = SHAPES[below["graph6"]]
                if nx.faster_could_be_isomorphic(shape, smaller) and nx.is_isomorphic(shape, smaller):
                    most, less = values(row, 100), values(below, 100)
                    yield "monotone" if all(less[n] <= most[n] for n in most.keys() & less) else "BROKEN"


PROVED = {
    table.method: {row["graph6"]: row for row in table.read().values() if row["status"] == "proved"}
    for table in (TABLES["products"], TABLES["paper"])
}
SHAPES = {graph6: nx.from_graph6_bytes(graph6.encode()) for graph6 in PROVED["auto"]}
CONTROLS = {control.__name__: control for control in (drawings, false, direct, tables)}


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("control", choices=CONTROLS)
    parser.add_argument("graphs", nargs="+", help="numbers of vertices, or graph6 strings")
    parser.add_argument("--time-limit", type=float, default=10, help="CPU seconds for each search")
    args = parser.parse_args()
    warm_up()
    outcomes = Counter()
    rows = [row for row in PROVED["auto"].values() if {row["vertices"], row["graph6"]} & set(args.graphs)]
    for row in rows:
        found = Counter(CONTROLS[args.control](row, Factor.from_graph6(row["graph6"]), args.time_limit))
        outcomes += found
        print(row["graph6"], row["formula"], dict(found), file=sys.stderr, flush=True)
    print(f"{len(rows)} rows: {dict(outcomes)}, in {time.process_time():.0f} s")
    return "BROKEN" in outcomes


if __name__ == "__main__":
    sys.exit(main())
