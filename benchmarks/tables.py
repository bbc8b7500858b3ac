"""Bounds and CPU seconds for each graph of a list, in a table that grows as the runs end.

GRAPHS is a CSV file with the columns `graph` and `sparse6`. The same command resumes, and a longer limit
repeats the graphs that are open. Each run is a fresh fork, so none profits from an earlier one's lemmas.
To time another version of satcr, run this file with that version first in PYTHONPATH.

Usage: python -P benchmarks/tables.py GRAPHS TABLE [--time-limit S] [--every K] [--ilp] [--beside TABLE]
"""

import argparse
import csv
import gc
import math
import multiprocessing
import os
import resource
import statistics
import sys
import time
from pathlib import Path

# As the command line does, before numpy is loaded. Idle threads of its BLAS would count as CPU time.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import networkx as nx

from satcr.base.deadline import Deadline
from satcr.model.instance import Instance
from satcr.solver.settings import Settings
from satcr.solver.solve import minimize
from satcr.solver.warm_up import warm_up

COLUMNS = ("graph", "lower", "upper", "seconds", "megabytes")
Table = dict[str, dict[str, str]]


def read(path: Path) -> Table:
    """Of two rows for one graph, the later counts."""
    return (
        {row["graph"]: row for row in csv.DictReader(path.read_text().splitlines())} if path.exists() else {}
    )


def is_closed(row: dict[str, str]) -> bool:
    return row["lower"] == row["upper"]


def solve(graph: dict[str, str], limit: float, ilp: bool, path: Path, known: dict[str, str] | None) -> None:
    instance = Instance.from_graph(nx.from_sparse6_bytes(graph["sparse6"].encode()))
    deadline = Deadline(limit, time.process_time)
    if ilp:
        lower, upper = sys.modules["benchmarks.ilp.branch_and_cut"].solve(instance, deadline)
    else:
        result = minimize(instance, Settings(), deadline)
        lower, upper = result.lower, math.inf if result.upper is None else result.upper
    seconds, megabytes = deadline.elapsed, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    if known:
        lower, upper = max(lower, float(known["lower"])), min(upper, float(known["upper"]))
    with path.open("a", newline="") as file:
        row = graph["graph"], f"{lower:.15g}", f"{upper:.15g}", f"{seconds:.3f}", megabytes
        csv.writer(file, lineterminator="\n").writerow(row)


def write(path: Path, table: Table) -> None:
    with (partial := path.with_suffix(".part")).open("w", newline="") as file:
        writer = csv.DictWriter(file, COLUMNS, lineterminator="\n")
        writer.writeheader()
        writer.writerows(table.values())
    partial.replace(path)


def summarise(table: Table, other: Table) -> bool:
    """False if two claims about a graph contradict each other."""
    closed = [float(row["seconds"]) for row in table.values() if is_closed(row)]
    within = ", ".join(f"{sum(one <= limit for one in closed)} within {limit} s" for limit in (1, 5, 60))
    print(f"{len(closed)} of {len(table)} closed: {within}")
    both = [(table[name], other[name]) for name in table if name in other]
    ratios = [
        float(theirs["seconds"]) / float(ours["seconds"])
        for ours, theirs in both
        if float(theirs["seconds"]) > 0.5 and (is_closed(ours) or is_closed(theirs))
    ]
    if ratios:
        mean = statistics.geometric_mean(ratios)
        print(f"{mean:.1f} times as fast, on {len(ratios)} graphs (over 0.5 s there, and closed by either)")
    wrong = [
        rows[0]["graph"]
        for rows in [*both, *((row,) for row in table.values())]
        if max(float(row["lower"]) for row in rows) > min(float(row["upper"]) for row in rows)
    ]
    if wrong:
        print("contradictions:", *wrong)
    return not wrong


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("graphs", type=Path)
    parser.add_argument("table", type=Path)
    parser.add_argument("--time-limit", type=float, default=5)
    parser.add_argument("--every", type=int, default=1, help="take only every K-th graph")
    parser.add_argument("--ilp", action="store_true", help="run the live ILP instead")
    parser.add_argument("--beside", type=Path, help="a table to compare with")
    args = parser.parse_args()
    if args.ilp:
        __import__("benchmarks.ilp.branch_and_cut")
    warm_up()
    minimize(Instance.from_graph(nx.petersen_graph()), Settings(), Deadline())  # for what is imported late
    graphs, table = list(read(args.graphs).values())[args.every - 1 :: args.every], read(args.table)
    write(args.table, table)
    gc.freeze()
    for graph in graphs:
        known = table.get(graph["graph"])
        if not known or (not is_closed(known) and float(known["seconds"]) < 0.9 * args.time_limit):
            arguments = graph, args.time_limit, args.ilp, args.table, known
            process = multiprocessing.get_context("fork").Process(target=solve, args=arguments)
            process.start()
            process.join()
            if process.exitcode:
                sys.exit(f"{graph['graph']}: the run ended with code {process.exitcode}")
    write(args.table, table := read(args.table))
    sys.exit(not summarise(table, read(args.beside) if args.beside else {}))


if __name__ == "__main__":
    main()
