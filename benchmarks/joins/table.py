"""The tables of formulas for cr(G + nK1) and cr(G □ Sn), with a checked certificate behind each row.

    table.py run both 4 5 6 --time-limit 60    prove the graphs that are missing or open, sparse ones first
    table.py run GxSn 'D]o' --again            prove some graphs afresh, and compare them with the table
    table.py test G+nK1 5 --solve 2            compare the formulas with the heuristic and with direct solves
    table.py summary both                      the counts and times that the docs quote

Within one run, a graph inherits from those before it, and a product from the joins.
All times are CPU seconds.
"""

import argparse
import csv
import io
import sys
import tempfile
import time
from collections import Counter
from fractions import Fraction
from pathlib import Path

import networkx as nx

from satcr.base.deadline import Deadline
from satcr.base.files import write_atomically
from satcr.checker.verify import check
from satcr.families.driver import Context, prove, write_proof
from satcr.families.formula import Formula
from satcr.families.joins.library import Library
from satcr.families.joins.proof import CONSTRUCTIONS, JOIN, STARS
from satcr.families.notation import family_with_g
from satcr.families.result import evidence_of
from satcr.inputs.constructions import build
from satcr.model.factor import Factor
from satcr.model.instance import Instance
from satcr.solver.heuristic.restarts import draw
from satcr.solver.settings import Settings
from satcr.solver.solve import minimize
from satcr.solver.warm_up import warm_up

TABLES = {JOIN: "joins.csv", STARS: "stars.csv"}
COLUMNS = (
    *("graph6", "vertices", "edges", "status", "formula", "slope", "constants", "from_n", "small_n"),
    *("from_n_least", "lower", "method", "subgraph", "cases", "counts", "stars", "cause", "checked"),
    *("time_limit", "seconds", "check_seconds", "kilobytes"),
)


def graphs(kind, names):
    for name in names:
        if not name.isdigit():
            yield name
            continue
        for graph in nx.graph_atlas_g():
            if len(graph) == int(name) and (kind == JOIN or nx.is_connected(graph)):
                yield Factor.from_instance(Instance.from_graph(graph)).graph6


def checked_row(graph6, kind, time_limit, library):
    graph, deadline = Factor.from_graph6(graph6), Deadline(time_limit, time.process_time)
    result = prove(
        family_with_g(kind),
        graph.product(0),
        Context(Settings(certify=True), deadline, stores={Library: library}),
    )
    seconds = deadline.elapsed
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "certificate.zip")
        write_proof(path, result)
        verdict, size = check(path), path.stat().st_size
    record, fields = result.to_json(), ("graph6", "status", "lower", "upper", "from_n", "small_n", "values")
    if not verdict.valid or any(verdict.claim[key] != record[key] for key in fields):
        raise SystemExit(f"{graph6}: the certificate failed: {verdict.error or verdict.statement}")
    theorems = evidence_of(result).proof.lower.theorems
    return {
        key: record[key] or "" for key in ("graph6", "status", "formula", "from_n", "method", "cause")
    } | {
        "vertices": graph.order,
        "edges": len(graph.edges),
        "slope": result.upper.slope,
        "constants": " ".join(record["upper"]["constants"]),
        "small_n": " ".join(f"{n}:{value}" for n, value in result.small_n.items()),
        "from_n_least": "yes" if result.from_n_least else "no",
        "lower": "" if result.status == "proved" else result.lower,
        "subgraph": theorems[0][0].graph.graph6 if theorems else "",
        **result.parameters,
        "checked": "yes",
        "time_limit": "" if time_limit is None else f"{time_limit:g}",
        "seconds": f"{seconds:.1f}",
        "check_seconds": f"{deadline.elapsed - seconds:.1f}",
        "kilobytes": -(-size // 1000),
    }


def read(path):
    text = path.read_text(encoding="utf-8") if path.exists() else ""
    return {row["graph6"]: row for row in csv.DictReader(io.StringIO(text))}


def value(row, n):
    """The crossing number at n by a proved row, or None."""
    formula = Formula.of(
        Fraction(row["slope"]), map(Fraction, row["constants"].split()), int(row["vertices"])
    )
    small = dict(map(int, entry.split(":")) for entry in row["small_n"].split())
    return formula.at(n) if n >= int(row["from_n"]) else small.get(n)


def run(args, path):
    rows = read(path)
    warm_up()
    for graph6 in graphs(args.family, args.graphs):
        old = rows.get(graph6, {})
        if old.get("status") == "proved" and not args.again:
            continue
        row = checked_row(graph6, args.family, args.time_limit, args.library)
        print(
            *(row[key] for key in COLUMNS if row.get(key) and key not in ("slope", "constants")), flush=True
        )
        if old.get("status") == "proved" == row["status"] and old["formula"] != row["formula"]:
            raise SystemExit(f"{graph6}: proved both {old['formula']} and {row['formula']}")
        if old.get("status") != "proved":
            rows[graph6], text = row, io.StringIO()
            writer = csv.DictWriter(text, COLUMNS, lineterminator="\n")
            writer.writeheader()
            writer.writerows(sorted(rows.values(), key=lambda r: (int(r["vertices"]), int(r["edges"]))))
            write_atomically(path, text.getvalue().encode())


def test(args, path):
    rows, outcomes = read(path), Counter()
    for graph6 in graphs(args.family, args.graphs):
        for n in range(1, 11) if rows[graph6]["status"] == "proved" else ():
            if (proved := value(rows[graph6], n)) is not None:
                member = build(CONSTRUCTIONS[args.family], n=n, graph=Factor.from_graph6(graph6).product(0))
                drawn = draw(member, n, Deadline(), args.effort, proved - 1).crossing_count
                outcomes["beaten" if drawn < proved else "met" if drawn == proved else "not reached"] += 1
                if drawn < proved:
                    print(f"{graph6}: a drawing for n = {n} has {drawn} crossings, not {proved}")
                if n <= args.solve:
                    found = minimize(member, Settings(), Deadline(10, time.process_time))
                    agrees = found.lower <= proved <= found.upper
                    outcomes[f"solved, {found.status}" if agrees else "contradicted"] += 1
    print(args.family, dict(outcomes))
    return outcomes["beaten"] + outcomes["contradicted"]


def summarise(_, path):
    rows = list(read(path).values())
    for order in sorted({row["vertices"] for row in rows}):
        group = [row for row in rows if row["vertices"] == order]
        proved = [row for row in group if row["status"] == "proved"]
        print(
            f"{order} vertices: {len(proved)} of {len(group)} proved,",
            f"{sum(row['from_n_least'] == 'yes' for row in proved)} for every n,",
            f"from {len({row['subgraph'] for row in proved})} subgraphs,",
            f"{sum(float(row['seconds']) for row in group):.0f} s to prove,",
            f"{sum(float(row['check_seconds']) for row in group):.0f} s to write and check",
        )
        print("  methods:", dict(Counter(row["method"] for row in proved)))
        print("  open:", dict(Counter(row["cause"] for row in group if row["cause"])))


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    commands = parser.add_subparsers(required=True)
    many, beat, summary = (commands.add_parser(name) for name in ("run", "test", "summary"))
    for command, action in ((many, run), (beat, test), (summary, summarise)):
        command.add_argument("family", choices=[*TABLES, "both"])
        command.add_argument("--folder", type=Path, default=Path(__file__).parent, help="of the tables")
        command.set_defaults(action=action)
    for command in (many, beat):
        command.add_argument("graphs", nargs="+", help="numbers of vertices, or graph6 strings")
    many.add_argument("--time-limit", type=float, help="for each graph")
    many.add_argument("--again", action="store_true", help="prove the proved graphs too")
    beat.add_argument("--effort", type=float, default=1.0, help="of the heuristic")
    beat.add_argument("--solve", type=int, default=0, help="solve the members up to this n exactly")
    args, failed = parser.parse_args(), False
    args.library = Library()
    for family in TABLES if args.family == "both" else [args.family]:
        args.family = family
        failed |= bool(args.action(args, args.folder / TABLES[family]))
    return failed


if __name__ == "__main__":
    sys.exit(main())
