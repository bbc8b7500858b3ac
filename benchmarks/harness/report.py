"""The tables, in Markdown."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from benchmarks.harness.claims import Claim
from benchmarks.harness.runs import Run, Runs
from benchmarks.harness.standings import hard, matches, speedup
from benchmarks.harness.suites import Case
from satcr.output.terminal.text import printable

Suites = dict[str, list[Case]]
Row = Sequence[object]


def summary(suites: Suites, runs: Runs, faults: list[str]) -> str:
    verdict = table(["FAULTS"], ([fault] for fault in faults)) or "No answer contradicts another.\n"
    totals = table(
        ["suite", "contestant", "closed", "in 10 s", "in 1 s", "limits of the open", "CPU s", "peak MB"],
        _totals(suites, runs),
    )
    duels = table(
        ["suite", "satcr against", "closed only by it", "take it over 1 s", "satcr's speed on those"],
        _duels(suites, runs),
    )
    return "\n".join(filter(None, (totals, duels, verdict)))


def report(suites: Suites, runs: Runs, recorded: dict[Case, list[Claim]], faults: list[str]) -> str:
    cases = list({case.fingerprint: case for suite in suites.values() for case in suite}.values())
    sections = {
        "Summary": summary(suites, runs, faults),
        "Where satcr loses": table(["instance", "satcr", "to", "with"], _losses(cases, runs)),
        "Versions and hardware": table(["contestant", "software", "hardware"], _setups(cases, runs)),
    }
    for name, suite in suites.items():
        present = [c for c in runs.contestants if any(runs.get(c, case) for case in suite)]
        rows = (
            [
                case.name,
                bounds(case.known.lower, case.known.upper) if case.known else "",
                *(outcome(runs.get(contestant, case)) for contestant in present),
                "; ".join(map(_recorded, recorded[case])),
            ]
            for case in suite
        )
        sections[f"Suite: {name}"] = table(["instance", "known", *present, "recorded"], rows)
    return "# Benchmark results\n" + "".join(f"\n## {k}\n\n{text}" for k, text in sections.items() if text)


def table(header: Row, rows: Iterable[Row]) -> str:
    """Empty if there are no rows."""
    lines = [f"| {' | '.join(map(_cell, row))} |\n" for row in (header, ["---"] * len(header), *rows)]
    return "".join(lines) if len(lines) > 2 else ""


def bounds(lower: float, upper: float) -> str:
    if lower == upper:
        return "infeasible" if lower == math.inf else f"{lower:.0f}"
    return f"≥ {lower:.0f}" if upper == math.inf else f"{lower:.0f} to {upper:.0f}"


def outcome(run: Run | None) -> str:
    if run is None or run.error:
        return "" if run is None else "failed"
    return f"{bounds(run.lower, run.upper)} ({run.seconds:.2f} s, {run.megabytes:.0f} MB)"


def _cell(value: object) -> str:
    return re.sub(r"[\\`*_\[\]<>|&~$]", r"\\\g<0>", printable(str(value)))


def _recorded(claim: Claim) -> str:
    seconds = "" if claim.seconds is None else f"{claim.seconds:g} s, "
    return f"{bounds(claim.lower, claim.upper)} ({seconds}{claim.source})"


def _entrants(cases: list[Case], runs: Runs) -> list[str]:
    """Suites overlap, so a few stored runs do not mean that a contestant was entered for this one."""
    return [c for c in runs.contestants if 2 * sum(bool(runs.get(c, case)) for case in cases) > len(cases)]


def _totals(suites: Suites, runs: Runs) -> Iterator[Row]:
    for name, cases in suites.items():
        for contestant in _entrants(cases, runs):
            done = [run for case in cases if (run := runs.get(contestant, case))]
            limits = Counter(run.limit for run in done if not run.closed)
            missing = f" ({len(cases) - len(done)} not run)" if len(done) < len(cases) else ""
            yield (
                name,
                contestant,
                f"{sum(run.closed for run in done)} of {len(done)}{missing}",
                *(sum(run.closed and run.closed_within(seconds) for run in done) for seconds in (10, 1)),
                ", ".join(f"{count} at {limit:g} s" for limit, count in sorted(limits.items())),
                f"{sum(run.seconds for run in done):.1f}",
                f"{max(run.megabytes for run in done):.0f}",
            )


def _duels(suites: Suites, runs: Runs) -> Iterator[Row]:
    for name, cases in suites.items():
        for rival in _entrants(cases, runs):
            if rival != "satcr" and (found := matches(runs, cases, "satcr", rival)):
                ratio = speedup(hard(found))
                only = sum(match.theirs.closed and not match.ours.closed for match in found)
                yield name, rival, only, len(hard(found)), f"{ratio:.1f}×" if ratio else ""


def _losses(cases: list[Case], runs: Runs) -> Iterator[Row]:
    for rival in runs.contestants:
        for match in matches(runs, cases, "satcr", rival):
            if match.lost:
                yield match.ours.instance, outcome(match.ours), rival, outcome(match.theirs)


def _setups(cases: list[Case], runs: Runs) -> Sequence[Row]:
    setups = ((run.contestant, runs.setup(run)) for case in cases for run in runs.of(case))
    return sorted({(name, setup.get("software", ""), setup.get("hardware", "")) for name, setup in setups})
