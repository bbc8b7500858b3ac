"""satcr against the ILP: run suites, check all answers against each other, and write a table and a plot.

    python -m benchmarks.compare published dense --ilp --time-limit 60
    python -m benchmarks.compare --graphs mine.g6 K4,6 --solver glucose4 --no-lp --recorded theirs.csv

Finished runs are kept, and a run that timed out is repeated only under a longer limit. Exits with 1 on a
contradiction or a crashed run, and with 2 on bad input.
"""

from __future__ import annotations

import argparse
import math
import sys
from pathlib import Path

from tqdm import tqdm

from benchmarks.harness.claims import Claim, contradiction, read_claims
from benchmarks.harness.contestants import Contestant, Ilp, Satcr, measure
from benchmarks.harness.report import Suites, report, summary
from benchmarks.harness.runs import Runs, this_setup
from benchmarks.harness.suites import DATA, SUITES, Case, own
from satcr.base.errors import InputError, SatcrError
from satcr.base.files import write_atomically
from satcr.output.terminal.text import printable

RECORDED = ("ilp_results.csv", "ilp_proved_bounds.csv", "rome_lp_bounds.csv")


def parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "python -m benchmarks.compare", description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    add = parser.add_argument
    add("suites", nargs="*", metavar="SUITE", help=", ".join(SUITES))
    add("--graphs", nargs="+", default=[], metavar="GRAPH", help="your own, as for `satcr solve`")
    add("--rome", type=Path, metavar="DIR", help="the folder with the Rome graphs' GraphML files")
    add("--time-limit", type=float, default=60, metavar="S", help="CPU seconds for each run (default 60)")
    add("--out", type=Path, default=Path("build/benchmark"), metavar="DIR", help="default build/benchmark")
    add("--ilp", action="store_true", help="also run the live ILP")
    add("--no-lp", action="store_true", help="also run satcr --no-lp")
    add("--solver", action="append", default=[], help="also run this SAT solver; with --no-lp, both ways")
    add("--only", action="append", metavar="NAME", help="run only this contestant, named as in the table")
    add("--redo", action="store_true", help="first forget these contestants' runs on these suites")
    add("--report", action="store_true", help="run nothing: check and report the stored runs")
    add("--recorded", action="append", default=[], type=Path, metavar="CSV", help="graph,lower,upper,seconds")
    return parser


def main(arguments: list[str] | None = None) -> int:
    options = parser().parse_args(arguments)
    try:
        return compare(options)
    except SatcrError as error:
        tell(f"error: {error}")
        return 2
    except KeyboardInterrupt:
        tell("interrupted; the same command goes on from here")
        return 130


def compare(options: argparse.Namespace) -> int:
    if not 0 < options.time_limit < math.inf:
        raise InputError("--time-limit must be a positive number of seconds")
    suites = chosen_suites(options)
    cases = [case for suite in suites.values() for case in suite]
    contestants = [] if options.report else chosen_contestants(options)
    recorded = recorded_claims(cases, suites.get("own", []), options.recorded)
    runs = Runs(options.out)

    def faults(case: Case) -> list[str]:
        claims = [*filter(None, [case.known]), *recorded[case], *(run.claim for run in runs.of(case))]
        found = [f"CONTRADICTION on {case.name}: {text}" for text in filter(None, [contradiction(claims)])]
        return found + [f"FAILED on {case.name}: {r.contestant}: {r.error}" for r in runs.of(case) if r.error]

    if options.redo:
        for contestant in contestants:
            runs.forget(contestant.name, cases)
    setup = runs.register(this_setup())
    tqdm.monitor_interval = 0  # its thread would be alive at each fork
    for case in tqdm(cases, disable=None, leave=False, unit="instance"):
        for contestant in contestants:
            old = runs.get(contestant.name, case)
            if old is None or old.error or (not old.closed and old.limit < options.time_limit):
                run = measure(contestant, case, options.time_limit, setup)
                runs.add(run)
                tell(f"{case.name}: {contestant.name}: {run.lower:g} to {run.upper:g}, {run.seconds:.2f} s")
                for fault in faults(case):
                    tell(fault)
    found = list(dict.fromkeys(fault for case in cases for fault in faults(case)))
    write_report(suites, runs, recorded, found)
    for fault in found:
        tell(fault)
    return 1 if found else 0


def chosen_suites(options: argparse.Namespace) -> Suites:
    for name in options.suites:
        if name not in SUITES:
            raise InputError(f"there is no suite {name!r}; choose from {', '.join(SUITES)}, or use --graphs")
    suites = {name: list(SUITES[name](options.rome)) for name in options.suites}
    if options.graphs:
        suites["own"] = list(own(options.graphs))
    if not suites:
        raise InputError(f"name a suite ({', '.join(SUITES)}), or your own graphs with --graphs")
    return suites


def chosen_contestants(options: argparse.Namespace) -> list[Contestant]:
    ways = (True, False) if options.no_lp else (True,)
    every: list[Contestant] = [Satcr(solver, lp) for solver in (None, *options.solver) for lp in ways]
    by_name = {contestant.name: contestant for contestant in (*every, *[Ilp()] * options.ilp)}
    for name in options.only or by_name:
        if name not in by_name:
            raise InputError(f"--only {name!r}: the contestants are {', '.join(map(repr, by_name))}")
        by_name[name].check()
    return [by_name[name] for name in options.only or by_name]


def recorded_claims(cases: list[Case], users: list[Case], files: list[Path]) -> dict[Case, list[Claim]]:
    """The records kept here apply to the suites only: a user's file may bear any name."""
    found: dict[Case, list[Claim]] = {case: [] for case in cases}
    for path in (*(DATA / name for name in RECORDED), *files):
        candidates = [case for case in found if path in files or case not in users]
        for name, claims in read_claims(path).items():
            matches = [case for case in candidates if case.is_called(name)]
            for case in matches:
                found[case] += claims
            if not matches and path in files:
                tell(f"{path}: {name!r} is none of these instances, and is not compared")
    return found


def write_report(suites: Suites, runs: Runs, recorded: dict[Case, list[Claim]], faults: list[str]) -> None:
    print(summary(suites, runs, faults))
    write_atomically(runs.folder / "report.md", report(suites, runs, recorded, faults).encode())
    from benchmarks.harness.cactus import plot  # late, so that no run has matplotlib in its memory

    plot(suites, runs, runs.folder / "cactus.png")
    tell(f"wrote report.md and cactus.png in {runs.folder}")


def tell(text: str) -> None:
    tqdm.write(printable(text), file=sys.stderr)


if __name__ == "__main__":
    sys.exit(main())
