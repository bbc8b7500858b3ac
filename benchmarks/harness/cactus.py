"""The cactus plot: how many instances each contestant closes within a given time."""

from __future__ import annotations

from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from benchmarks.harness.runs import Runs
from benchmarks.harness.suites import Case
from satcr.base.files import replacing

SHORTEST = 0.005
COLOURS = ("#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
ILP_COLOUR = "#d55e00"


def plot(suites: dict[str, list[Case]], runs: Runs, path: Path) -> None:
    """A line is dotted beyond the shortest limit under which its contestant left an instance open."""
    rows = -(-len(suites) // 4)
    columns = -(-len(suites) // rows)
    figure = Figure(figsize=(max(5.5, 3.1 * columns), 2.8 * rows + 0.5), layout="constrained")
    lines = {}
    for i, (name, cases) in enumerate(suites.items()):
        axes = figure.add_subplot(rows, columns, i + 1)
        for j, contestant in enumerate(runs.contestants):
            done = [run for case in cases if (run := runs.get(contestant, case))]
            if len(done) < len(cases):
                continue
            times = sorted(max(run.seconds, SHORTEST) for run in done if run.closed)
            end = max(run.limit for run in done)
            sure = min((run.limit for run in done if not run.closed), default=end)
            colour = ILP_COLOUR if contestant == "ilp" else COLOURS[j % len(COLOURS)]
            for start, stop, style in ((sure, end, ":"), (SHORTEST, sure, "-")):
                x = [start, *(t for t in times if start < t < stop), stop]
                y = [sum(t <= moment for t in times) for moment in x]
                (lines[contestant],) = axes.step(x, y, style, where="post", color=colour)
        axes.axhline(len(cases), color="0.7", linewidth=0.8, zorder=0)
        axes.set(title=f"{name} ({len(cases)})", xscale="log", xlabel="CPU seconds", ylabel="closed")
        axes.set_ylim(0, 1.05 * len(cases))
        axes.xaxis.set_major_formatter("{x:g}")
        axes.yaxis.set_major_locator(MaxNLocator(integer=True))
        axes.spines[["top", "right"]].set_visible(False)
    if lines:
        labels = [name.replace("$", r"\$") for name in lines]
        figure.legend(lines.values(), labels, loc="outside lower center", ncols=columns, frameon=False)
    with replacing(path) as file:
        figure.savefig(file, format="png", dpi=110)
