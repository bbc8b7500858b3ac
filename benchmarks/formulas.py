"""Prove the rows of a table of formulas, check each certificate, and compare with the stored row.

    python -m benchmarks.formulas run joins 5 6 --time-limit 60    what the stored table lacks, into it
    python -m benchmarks.formulas run products --out FILE          all its rows afresh, into another file
    python -m benchmarks.formulas compare products FILE            that file beside the stored table
    python -m benchmarks.formulas row products 'E~|?'              one row afresh, with its proof
    python -m benchmarks.formulas summary periodic                 the counts and times that the docs quote

A run that was stopped goes on with the same command. Within a run, a graph borrows from those before it.
All times are CPU seconds. The exit code is 1 if a certificate fails, or if a stored answer differs.
"""

import argparse
import math
import os
import random
import sys
import tempfile
import time
from collections import Counter, defaultdict
from pathlib import Path

# As the command line does, before numpy is loaded. Idle threads of its BLAS would count as CPU time.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from benchmarks.formula_tables import TABLES, Subject, progress
from satcr.base.deadline import Deadline
from satcr.checker.verify import check
from satcr.families.driver import Context, prove, write_proof
from satcr.families.result import LISTED, evidence_of, for_users
from satcr.runs.census import objection_to
from satcr.solver.settings import Settings
from satcr.solver.warm_up import warm_up

AGREES, SHORT, BETTER, NEW, DIFFERS = "agrees", "falls short", "goes further", "is new", "DIFFERS"


class Limits(Deadline):
    """It also passes `small` seconds after the prover has reported that it is solving single n."""

    def __init__(self, seconds, small):
        super().__init__(seconds, time.process_time)
        self.small, self.shorter = small, None

    def hear(self, report):
        if report.startswith("solving") and self.shorter is None:
            self.shorter = Deadline(self.small, time.process_time)

    @property
    def left(self):
        return min(super().left, self.shorter.left) if self.shorter else super().left


class Runner:
    """Proves and checks the rows of one table, keeping what later ones can use."""

    def __init__(self, table, time_limit=None, small_limit=None):
        self.table, self.time_limit, self.small_limit = table, time_limit, small_limit
        self.stores, self.verified = {}, set()
        warm_up()

    def row(self, subject, certificate=None):
        """The new row, and the result behind it. `certificate` is a file in which to keep that."""
        deadline = Limits(self.time_limit, self.small_limit)
        context = Context(
            Settings(certify=True),
            deadline,
            report=deadline.hear,
            method=self.table.method,
            stores=self.stores,
        )
        family, graph = subject.read()
        result = prove(family, graph, context)
        if trouble := evidence_of(result).trouble:
            raise SystemExit(f"{subject}: {trouble}")
        size = self._check(subject, result, certificate)
        cells = answer_cells(result) | subject._asdict()
        cells |= {
            "vertices": len(graph.vertices),
            "edges": len(graph.edges),
            "checked": "yes",
            "time_limit": None if self.time_limit is None else f"{self.time_limit:g}",
            "seconds": f"{result.seconds:.1f}",
            "check_seconds": f"{deadline.elapsed - result.seconds:.1f}",
            "all_seconds": f"{deadline.elapsed:.1f}",
            "kilobytes": math.ceil(size / 1000),
        }
        return {key: "" if cells.get(key) is None else str(cells[key]) for key in self.table.columns}, result

    def _check(self, subject, result, certificate):
        """Returns the certificate's size in bytes."""
        with tempfile.TemporaryDirectory() as folder:
            path = certificate or Path(folder, "certificate.zip")
            write_proof(path, result)
            verdict = check(path, verified=self.verified)
            if objection := objection_to(for_users(result).to_json(), verdict):
                raise SystemExit(f"{subject}: the certificate failed: {objection}")
            return path.stat().st_size


def answer_cells(result):
    """Every column that some table takes from a result. Each parameter can have a column of its own."""
    line, subgraphs = for_users(result).to_json(), " ".join(evidence_of(result).subgraphs)
    return {
        **result.parameters,
        **{key: line.get(key) for key in ("status", "formula", "a", "b", "from_n", "method", "cause")},
        "slope": result.upper.slope,
        "constants": " ".join(map(str, result.upper.constants)),
        "lower": None if result.status == "proved" else result.lower,
        "from_n_least": "yes" if result.from_n_least else "no",
        "small_n": " ".join(f"{n}:{value}" for n, value in sorted(result.small_n.items())),
        "parameters": " ".join(f"{key}={value}" for key, value in result.parameters.items()),
        "subgraph": subgraphs,
        "subgraphs": subgraphs if result.method else None,
    }


def compared(table, row, stored):
    """How a row stands to the stored one. A shorter or slower search may settle less, but nothing else."""
    if stored is None:
        return NEW
    if contradicts(table, row, stored) or contradicts(table, stored, row):
        return DIFFERS
    if progress(row) == progress(stored):
        return AGREES
    return SHORT if progress(row) < progress(stored) else BETTER


def contradicts(table, row, other):
    """Whether the other row has another value at some n, or a drawing with fewer crossings."""
    if row["status"] == other["status"] == "proved" and table.formula(row) != table.formula(other):
        return True
    if row["from_n_least"] == other["from_n_least"] == "yes" and row["from_n"] != other["from_n"]:
        return True
    theirs, upper = table.values(other, LISTED), table.formula(other)
    return any(
        value != theirs.get(n, value) or (n >= int(other["from_n"]) and value > upper.at(n))
        for n, value in table.values(row, LISTED).items()
    )


def seconds(rows):
    """To prove them, and to write and check their certificates."""
    return tuple(sum(float(row[key]) for row in rows) for key in ("seconds", "check_seconds"))


def group_of(row):
    return row.get("group") or f"{row['vertices']} vertices"


def is_due(row, args):
    """Whether a row of the output file is missing, or unfinished and would now get more time."""
    if row is None:
        return True
    if row["from_n_least"] == "yes" or (args.only_open and row["status"] == "proved"):
        return False
    limit = math.inf if args.time_limit is None else args.time_limit
    return float(row["time_limit"] or math.inf) < limit


def run(table, args):
    path, subjects = args.out or table.path, table.select(args.rows)[:: args.every]
    if args.sample is not None and args.sample < len(subjects):
        chosen = set(random.Random(args.seed).sample(subjects, args.sample))
        subjects = [subject for subject in subjects if subject in chosen]
    stored, done, outcomes = table.read(), table.read(path), Counter()
    runner = Runner(table, args.time_limit, args.small_limit)
    for subject in subjects:
        if is_due(done.get(subject), args):
            row, _ = runner.row(subject)
            outcome = compared(table, row, stored.get(subject))
            outcomes[outcome] += 1
            print(
                subject, row["status"], row["formula"], f"{row['seconds']} s", outcome, sep="  ", flush=True
            )
            if outcome == DIFFERS and path.resolve() == table.path.resolve():
                raise SystemExit(f"{subject}: the stored row is left as it is. The new one is {row}")
            table.store(path, row)
    print(f"{outcomes.total()} of {len(subjects)} rows were due: {dict(outcomes)}")
    return DIFFERS in outcomes


def one_row(table, args):
    stored, runner = table.read(), Runner(table, args.time_limit, args.small_limit)
    subjects = [subject for subject in table.select([args.row]) if subject in stored]
    if len(subjects) != 1:
        raise SystemExit(f"{args.row} names {len(subjects)} rows of {table.path.name}, and not one")
    (subject,) = subjects
    for graph6 in stored[subject].get("subgraphs", "").split():
        runner.row(Subject(subject.family, graph6))
    row, result = runner.row(subject, args.certificate)
    outcome = compared(table, row, stored[subject])
    print(for_users(result).text())
    print(f"certificate checked: yes; beside the table, the row {outcome}")
    return outcome == DIFFERS


def compare(table, args):
    stored, rows = table.read(args.beside), table.read(args.file)
    if not rows:
        raise SystemExit(f"{args.file} has no rows")
    groups = defaultdict(list)
    for subject, row in rows.items():
        outcome = compared(table, row, stored.get(subject))
        groups[group_of(row)].append((outcome, row, stored.get(subject)))
        if outcome != AGREES:
            print(f"{subject} {outcome}: {row['status']}, {row['formula']} from n = {row['from_n']}")
    for group, entries in groups.items():
        print(f"{group}: {dict(Counter(outcome for outcome, _, _ in entries))}")
        # An unfinished row takes as long as its time limit, whatever the speed.
        finished = [(new, old) for outcome, new, old in entries if outcome == AGREES and all(progress(new))]
        now, before = seconds([new for new, _ in finished]), seconds([old for _, old in finished])
        print(
            f"  the {len(finished)} that both finished: {now[0]:.1f} s to prove, beside {before[0]:.1f} s;",
            f"{now[1]:.1f} s to write and check, beside {before[1]:.1f} s",
        )
    return any(outcome == DIFFERS for entries in groups.values() for outcome, _, _ in entries)


def summary(table, args):
    groups = defaultdict(list)
    for row in table.read(args.file).values():
        groups[group_of(row)].append(row)
    for group, rows in groups.items():
        proved = [row for row in rows if row["status"] == "proved"]
        to_prove, to_check = seconds(rows)
        print(
            f"{group}: {len(proved)} of {len(rows)} proved,",
            f"{sum(row['from_n_least'] == 'yes' for row in proved)} with all small n,",
            f"{sum(table.formula(row).period > 1 for row in proved)} with residues",
        )
        longest = max(sum(seconds([row])) for row in rows)
        print(f"  {to_prove:.0f} s to prove, {to_check:.0f} s to write and check, {longest:.0f} s at most")
        print("  methods:", dict(Counter(row["method"] for row in proved)))
        print("  open:", dict(Counter(row["cause"] for row in rows if row["cause"])))


def parser():
    main = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    commands = main.add_subparsers(required=True)

    def command(name, action):
        each = commands.add_parser(name)
        each.add_argument("table", choices=TABLES)
        each.set_defaults(action=action)
        return each

    many = command("run", run)
    many.add_argument(
        "rows", nargs="*", help="numbers of vertices, groups or graph6; by default all stored rows"
    )
    many.add_argument("--out", type=Path, help="write to this file, and leave the stored table alone")
    many.add_argument("--every", type=int, default=1, help="take only every so many of the rows")
    many.add_argument("--sample", type=int, help="take only so many, at random")
    many.add_argument("--seed", type=int, default=0, help="of the sample")
    many.add_argument("--only-open", action="store_true", help="leave the proved rows as they are")
    one = command("row", one_row)
    one.add_argument("row", help="its graph6, or its family if that has no G")
    one.add_argument("--certificate", type=Path, help="keep the certificate in this file")
    for each in (many, one):
        each.add_argument("--time-limit", type=float, help="for each row")
        each.add_argument("--small-limit", type=float, help="for the single n below a periodic formula")
    both = command("compare", compare)
    both.add_argument("file", type=Path)
    both.add_argument("--beside", type=Path, help="another run, in place of the stored table")
    command("summary", summary).add_argument("file", type=Path, nargs="?", help="by default the stored table")
    return main


def main(words=None):
    args = parser().parse_args(words)
    return int(bool(args.action(TABLES[args.table], args)))


if __name__ == "__main__":
    sys.exit(main())
