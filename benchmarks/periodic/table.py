"""The table of formulas for strips and rings. Each row, proved or open, has had its certificate checked.

    table.py run cycles5 tori --time-limit 60    prove what the table lacks, or had less time for
    table.py summary                             the counts and times that the docs quote

`--small-limit` caps the time for the single n below a formula. All times are CPU seconds.
"""

import argparse
import csv
import io
import tempfile
import time
from collections import Counter
from pathlib import Path

import networkx as nx

from satcr.base.deadline import Deadline
from satcr.base.files import write_atomically
from satcr.checker.verify import check
from satcr.families.driver import Context, prove, write_proof
from satcr.families.kind import Family
from satcr.families.periodic.family import from_expression
from satcr.families.periodic.kind import PERIODIC
from satcr.inputs.constructions import parse
from satcr.model.instance import Instance
from satcr.solver.settings import Settings
from satcr.solver.warm_up import warm_up

TABLE = Path(__file__).with_name("results.csv")
COLUMNS = (
    *("group", "family", "graph6", "status", "formula", "lower", "from_n", "from_n_least", "small_n"),
    *("slope", "constants", "method", "parameters", "cause", "time_limit", "seconds", "check_seconds"),
)
NAMED = (
    "GP(n,2)",
    "GP(n,3)",
    "GP(n,4)",
    "Cn(1,3)",
    "Cn(1,4)",
    "Jn",
    "Pn^5",
    *(f"king({m},n)" for m in (4, 5, 6)),
)


def connected(*orders):
    graphs = (g for g in nx.graph_atlas_g() if len(g) in orders and nx.is_connected(g))
    return [nx.to_graph6_bytes(g, header=False).decode().strip() for g in graphs]


def members(group):
    """Each family of a group, with the graph6 of its G if it has one."""
    if group.startswith("cycles"):
        return [("GxCn", code) for code in connected(int(group.removeprefix("cycles")))]
    if group == "strong":
        return [(family, code) for code in connected(2, 3, 4) for family in ("strong(G,Pn)", "strong(G,Cn)")]
    return [(family, "") for family in {"named": NAMED, "tori": [f"C{m}xCn" for m in range(3, 17)]}[group]]


def periodic(family, graph6):
    graph = Instance.from_graph(nx.from_graph6_bytes(graph6.encode())) if graph6 else None
    return from_expression(family, parse(family), graph)


class Limits(Deadline):
    """It also passes `small` seconds after the prover has turned to the single n."""

    def __init__(self, seconds, small):
        super().__init__(seconds, time.process_time)
        self.small, self.shorter = small, None

    def hear(self, report):
        if report.startswith("solving") and self.shorter is None:
            self.shorter = Deadline(self.small, time.process_time)

    @property
    def left(self):
        return min(super().left, self.shorter.left) if self.shorter else super().left


def proved_row(group, family, graph6, time_limit, small_limit, verified):
    deadline = Limits(time_limit, small_limit)
    result = prove(
        Family(family, PERIODIC, periodic(family, graph6)),
        Instance((), ()),
        Context(Settings(certify=True), deadline, report=deadline.hear),
    )
    with tempfile.TemporaryDirectory() as folder:
        write_proof(path := Path(folder, "certificate.zip"), result)
        verdict = check(path, verified=verified)
    stated = result.to_json()
    if not verdict or any(
        verdict.claim[key] != stated[key] for key in ("lower", "upper", "from_n", "values")
    ):
        raise SystemExit(f"{family} {graph6}: the certificate does not prove the result: {verdict.error}")
    return {
        **{"group": group, "family": family, "graph6": graph6},
        **{key: stated[key] or "" for key in ("status", "formula", "from_n", "method", "cause")},
        "slope": stated["upper"]["slope"],
        "constants": " ".join(stated["upper"]["constants"]),
        "lower": "" if result.status == "proved" else str(result.lower),
        "from_n_least": "yes" if result.from_n_least else "no",
        "small_n": " ".join(f"{n}:{value}" for n, value in sorted(result.small_n.items())),
        "parameters": " ".join(f"{key}={value}" for key, value in result.parameters.items()),
        "time_limit": f"{time_limit:g}",
        "seconds": f"{result.seconds:.1f}",
        "check_seconds": f"{deadline.elapsed - result.seconds:.1f}",
    }


def read(table=TABLE):
    rows = csv.DictReader(io.StringIO(table.read_text(encoding="utf-8"))) if table.exists() else ()
    return {(row["group"], row["family"], row["graph6"]): row for row in rows}


def run(options):
    rows, verified = read(options.table), set()
    warm_up()
    for group in options.groups:
        for family, graph6 in members(group)[:: options.every]:
            old = rows.get((group, family, graph6))
            is_done = old and (
                old["from_n_least"] == "yes" or (old["status"] == "proved" and options.only_open)
            )
            if is_done or (old and float(old["time_limit"]) >= options.time_limit):
                continue
            row = proved_row(group, family, graph6, options.time_limit, options.small_limit, verified)
            print(*(row[key] for key in ("family", "graph6", "status", "formula", "seconds")), flush=True)
            if not (old and old["status"] == "proved" and row["status"] == "open"):
                rows[group, family, graph6] = row
            writer = csv.DictWriter(text := io.StringIO(), COLUMNS, lineterminator="\n")
            writer.writeheader()
            writer.writerows(sorted(rows.values(), key=lambda each: each["group"]))
            write_atomically(options.table, text.getvalue().encode())


def summary(options):
    rows = read(options.table).values()
    for group in dict.fromkeys(row["group"] for row in rows):
        these = [row for row in rows if row["group"] == group]
        proved = [row for row in these if row["status"] == "proved"]
        seconds = [float(row["seconds"]) + float(row["check_seconds"]) for row in these]
        print(
            f"{group}: {len(proved)} of {len(these)} proved,",
            f"{sum(row['from_n_least'] == 'yes' for row in proved)} with all small n,",
            f"{sum(' for ' in row['formula'] or '⌉' in row['formula'] for row in proved)} with residues;",
            f"open: {dict(Counter(row['cause'] for row in these if row['cause']))};",
            f"{sum(seconds):.0f} s, at most {max(seconds):.0f} s",
        )


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("command", choices=("run", "summary"))
    parser.add_argument("groups", nargs="*", help="cycles5, cycles6, cycles7, tori, named or strong")
    parser.add_argument("--time-limit", type=float, default=60)
    parser.add_argument("--small-limit", type=float)
    parser.add_argument("--only-open", action="store_true", help="leave the proved rows as they are")
    parser.add_argument("--every", type=int, default=1, help="take only every so many of a group")
    parser.add_argument("--table", type=Path, default=TABLE)
    options = parser.parse_args()
    {"run": run, "summary": summary}[options.command](options)


if __name__ == "__main__":
    main()
