"""The table of formulas for cr(G □ Pn), with a checked certificate behind each proved row.

    table.py run 5 6 7 --time-limit 10    prove the graphs that are still open, and update the table
    table.py row 'E~|?'                   prove one row afresh, check it, and compare it with the table
    table.py summary                      the counts and times that the docs quote

`--method paper` uses paper.csv instead of results.csv. All times are CPU seconds.
"""

import argparse
import csv
import fcntl
import io
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from satcr.base.deadline import Deadline
from satcr.base.files import write_atomically
from satcr.checker.verify import check
from satcr.families.driver import Context, prove, write_proof
from satcr.families.notation import PATHS
from satcr.families.paths.lemmas import Lemmas
from satcr.families.paths.results import formula
from satcr.families.result import evidence_of, for_users
from satcr.model.factor import Factor
from satcr.runs.census import atlas, key_of, objection_to
from satcr.solver.settings import Settings
from satcr.solver.warm_up import warm_up

TABLES = {"auto": "results.csv", "paper": "paper.csv"}
COLUMNS = (
    *("graph6", "vertices", "edges", "status", "formula", "a", "b", "from_n", "from_n_least", "small_n"),
    *("method", "parameters", "subgraphs", "cause", "checked", "time_limit", "seconds", "check_seconds"),
    "all_seconds",
)


class Worker:
    """Proves and checks graphs one after another, keeping what later ones can use."""

    def __init__(self, method, certify=True, keep=None):
        self.method, self.settings, self.keep = method, Settings(certify=certify), keep
        self.lemmas, self.verified = Lemmas(memory=1_500_000_000), set()
        warm_up()

    def row(self, graph6, time_limit):
        graph, deadline = Factor.from_graph6(graph6), Deadline(time_limit, time.process_time)
        context = Context(self.settings, deadline, method=self.method, stores={Lemmas: self.lemmas})
        result = prove(PATHS, graph.product(0), context)
        checked = result.status == "proved" and self.settings.certify and self._check(result)
        result = for_users(result)
        row = {key: getattr(result, key) for key in ("graph6", "status", "formula", "a", "b", "from_n")}
        row |= {
            "vertices": graph.order,
            "edges": len(graph.edges),
            "from_n_least": "yes" if result.from_n_least else "no",
            "small_n": " ".join(f"{n}:{value}" for n, value in result.small_n.items()),
            "method": result.method or "",
            "parameters": " ".join(f"{key}={value}" for key, value in result.parameters.items()),
            "subgraphs": " ".join(evidence_of(result).subgraphs) if result.method else "",
            "cause": result.cause or "",
            "checked": "yes" if checked else "no",
            "time_limit": "" if time_limit is None else f"{time_limit:g}",
            "seconds": f"{result.seconds:.1f}",
            "check_seconds": f"{deadline.elapsed - result.seconds:.1f}",
            "all_seconds": f"{deadline.elapsed:.1f}",
        }
        return {key: str(value) for key, value in row.items()}, result

    def _check(self, result):
        with tempfile.TemporaryDirectory() as folder:
            path = self.keep or Path(folder, "certificate.zip")
            write_proof(path, result)
            verdict = check(path, verified=self.verified)
        if objection := objection_to(for_users(result).to_json(), verdict):
            raise SystemExit(f"{result.graph6}: the certificate failed: {objection}")
        return True


def connected_graphs(order):
    return list(map(key_of, atlas(order)))


def read(path):
    text = path.read_text(encoding="utf-8") if path.exists() else ""
    return {row["graph6"]: row for row in csv.DictReader(io.StringIO(text))}


def record(path, row):
    """Merge one row into the table. Several runs may do so at once."""
    with Path(tempfile.gettempdir(), "satcr-products-table.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        rows = read(path)
        if old := rows.get(row["graph6"]):
            if old["status"] == "proved" == row["status"] and old["formula"] != row["formula"]:
                raise SystemExit(f"{row['graph6']}: proved both {old['formula']} and {row['formula']}")
            spent = float(old["all_seconds"]) + float(row["all_seconds"])
            row = max(row, old, key=progress) | {"all_seconds": f"{spent:.1f}"}
        rows[row["graph6"]] = row
        text = io.StringIO()
        writer = csv.DictWriter(text, COLUMNS, lineterminator="\n")
        writer.writeheader()
        writer.writerows(sorted(rows.values(), key=lambda r: (r["vertices"], int(r["edges"]), r["graph6"])))
        write_atomically(path, text.getvalue().encode())


def progress(row):
    return row["status"] == "proved", row["checked"] == "yes", row["from_n_least"] == "yes"


def run(args, path):
    worker, rows = Worker(args.method, not args.no_check), read(path)
    graphs = [g for name in args.graphs for g in (connected_graphs(int(name)) if name.isdigit() else [name])]
    for graph6 in graphs:
        old = rows.get(graph6)
        finished = old and progress(old) >= (True, not args.no_check, True)
        if not finished and not (old and int(old["a"]) not in range(args.slopes[0], args.slopes[1] + 1)):
            row, _ = worker.row(graph6, args.time_limit)
            record(path, row)
            print(*(row[key] for key in COLUMNS if row[key] and key not in ("a", "b")), sep="  ", flush=True)


def regenerate(args, path):
    rows = read(path)
    if args.graph6 not in rows:
        raise SystemExit(f"{args.graph6} is not in {path.name}; give a graph6 string from its first column")
    old, worker = rows[args.graph6], Worker(args.method)
    for subgraph in old["subgraphs"].split():
        worker.row(subgraph, args.time_limit)
    worker.keep = args.certificate
    row, result = worker.row(args.graph6, args.time_limit)
    print(result.text())
    same = ["status", "formula", *(["from_n", "small_n"] if old["from_n_least"] == "yes" else [])]
    differences = [f"{key} is {row[key]}, not {old[key]}" for key in same if row[key] != old[key]]
    print(f"certificate checked: {row['checked']}; {'; '.join(differences) or 'agrees with the table'}")
    return bool(differences)


def summarise(_, path):
    rows = list(read(path).values())
    for order in sorted({row["vertices"] for row in rows}):
        group = [row for row in rows if row["vertices"] == order]
        proved = [row for row in group if row["status"] == "proved"]
        print(
            f"{order} vertices: {len(proved)} of {len(group)} proved,",
            f"{sum(row['checked'] == 'yes' for row in proved)} checked,",
            f"{sum(row['from_n_least'] == 'yes' for row in proved)} with the least first n,",
            f"{sum(float(row['all_seconds']) for row in group):.0f} s in all passes",
        )
        print("  methods:", dict(Counter(row["method"] for row in proved)))
        print("  open:", dict(Counter(row["cause"] for row in group if row["cause"])))
        slopes = Counter(int(row["a"]) for row in group if row["cause"])
        print("  open, by slope:", ", ".join(f"{formula(a, 0)}: {slopes[a]}" for a in sorted(slopes)))


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    commands = parser.add_subparsers(required=True)
    many, one, summary = (commands.add_parser(name) for name in ("run", "row", "summary"))
    many.add_argument("graphs", nargs="+", help="numbers of vertices, or graph6 strings")
    many.add_argument("--slopes", nargs=2, type=int, default=(0, 999), help="retry only this range of a")
    many.add_argument("--no-check", action="store_true", help="make no certificates")
    one.add_argument("graph6")
    one.add_argument("--certificate", type=Path, help="keep the certificate in this file")
    for command, action in ((many, run), (one, regenerate), (summary, summarise)):
        command.add_argument("--method", choices=TABLES, default="auto")
        command.add_argument("--table", type=Path, help="another table than the committed one")
        command.set_defaults(action=action)
    for command in (many, one):
        command.add_argument("--time-limit", type=float, help="for each graph")
    args = parser.parse_args()
    return args.action(args, args.table or Path(__file__).with_name(TABLES[args.method]))


if __name__ == "__main__":
    sys.exit(main())
