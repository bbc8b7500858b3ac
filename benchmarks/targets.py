"""The solver's speed targets, each beside what the runs of `benchmarks.compare` measured.

python -m benchmarks.targets --rome DIR [--out DIR] [--report]

It first makes the runs that are missing, unless --report is given. Exits with 1 if a target is missed.
"""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks import compare, planarity
from benchmarks.harness.claims import read_claims
from benchmarks.harness.report import Suites, bounds, table
from benchmarks.harness.runs import Run, Runs
from benchmarks.harness.standings import hard, matches, speedup
from benchmarks.harness.suites import DATA, SAT, SUITES, Case, named
from satcr.base.errors import InputError

NO_LP = "satcr --no-lp"
AGAINST_ILP = ("published", "rome", "dense", "forces")
PLAN = (
    [*AGAINST_ILP, "recorded", "bccnp", "tori"],
    [*AGAINST_ILP, "recorded", "bccnp", "--ilp", "--only=ilp", "--time-limit=10"],
    ["dense", "sat", "bccnp", "--no-lp", f"--only={NO_LP}", "--time-limit=3"],
)
NO_LP_SECONDS = dict(zip(SAT, (0.4, 0.3, 1.7, 1.0, 1.8, 2.4), strict=True))

Verdict = tuple[str, str, bool]
"""The target, what was measured, and whether that meets it."""


def stored(runs: Runs, contestant: str, cases: list[Case]) -> list[Run]:
    found = [run for case in cases if (run := runs.get(contestant, case))]
    if len(found) < len(cases):
        raise InputError(f"{runs.folder} lacks runs of {contestant}; leave out --report to make them")
    return found


def reach(runs: Runs, suites: Suites) -> Iterator[Verdict]:
    for suite, seconds, least in (("published", 60, 76), ("rome", 60, 29), ("rome", 10, 26)):
        closed = sum(run.closed_within(seconds) for run in stored(runs, "satcr", suites[suite]))
        yield f"{suite}: {least} of {len(suites[suite])} in {seconds} s each", str(closed), closed >= least
    limits = dict.fromkeys(("K8", "K5,5", "McGee", "Nauru", "Coxeter"), 60) | {"C8xC8": 30, "K6xP1": 600}
    for run in stored(runs, "satcr", named(limits)):
        found, seconds = f"{bounds(run.lower, run.upper)} in {run.seconds:.2f} s", limits[run.instance]
        yield f"{run.instance} in {seconds} s", found, run.closed_within(seconds)
    floor = read_claims(DATA / "rome_lp_bounds.csv")
    gains = [run.lower_at(3) - floor[run.instance][0].lower for run in stored(runs, "satcr", suites["rome"])]
    found = f"{sum(gain > 0 for gain in gains)} above, {sum(gain < 0 for gain in gains)} below"
    yield "rome: after 3 s, no bound below rome_lp_bounds.csv", found, min(gains) >= 0
    for contestant in ("satcr", NO_LP, "ilp"):
        done = [run.closed for run in stored(runs, contestant, suites["bccnp"])]
        yield f"bccnp: {contestant} closes all {len(done)}", str(sum(done)), all(done)
    peak = max(run.megabytes for cases in suites.values() for run in stored(runs, "satcr", cases))
    yield "no run needs over 1 GB", f"{peak:.0f} MB", peak <= 1024


def speed(runs: Runs, suites: Suites) -> Iterator[Verdict]:
    for suite in AGAINST_ILP:
        stored(runs, "ilp", suites[suite])
        found = matches(runs, suites[suite], "satcr", "ilp")
        missed = sum(match.theirs.closed and not match.ours.closed for match in found)
        ratio = speedup(hard(found)) or 0
        measured = f"{ratio:.1f}×, {missed} missed"
        yield f"{suite}: 10× the ILP's speed, and all that it closes", measured, ratio >= 10 and not missed
    small = [case for case in suites["dense"] if stored(runs, "satcr", [case])[0].upper <= 16]
    stored(runs, NO_LP, small)
    ratio = speedup(matches(runs, small, "satcr", NO_LP)) or 0
    yield "dense, up to 16 crossings: 3× the speed of --no-lp", f"{ratio:.1f}×", ratio >= 3
    for run in stored(runs, NO_LP, suites["sat"]):
        seconds = NO_LP_SECONDS[run.instance]
        yield (
            f"{run.instance} with --no-lp in {seconds} s",
            f"{run.seconds:.2f} s",
            run.closed_within(seconds),
        )
    ratio = min(theirs / ours for _, theirs, ours in (planarity.measure(100, 300, extra) for extra in (0, 3)))
    yield "planarity on 100 vertices: 30× the speed of networkx", f"{ratio:.0f}×", ratio >= 30


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--rome", type=Path, required=True, metavar="DIR")
    parser.add_argument("--out", type=Path, default=Path("build/benchmark"), metavar="DIR")
    parser.add_argument("--report", action="store_true", help="judge the stored runs, and make none")
    options = parser.parse_args()
    for arguments in (*([] if options.report else PLAN), [*SUITES, "--report"]):
        if code := compare.main([*arguments, f"--rome={options.rome}", f"--out={options.out}"]):
            return code
    runs, suites = Runs(options.out), {name: list(cases(options.rome)) for name, cases in SUITES.items()}
    try:
        verdicts = [*reach(runs, suites), *speed(runs, suites)]
    except InputError as error:
        parser.error(str(error))
    rows = ((target, measured, "yes" if met else "NO") for target, measured, met in verdicts)
    print(table(["target", "measured", "met"], rows))
    return 0 if all(met for *_, met in verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
