"""What `--jobs` gains on single hard instances: wall time on one core over wall time on several.

Run it on an idle machine: python -m benchmarks.parallel [--jobs N] [GRAPH...]
"""

import argparse
import json
import statistics
import subprocess
import sys

HARD = ["Q5", "K9", "GP24,7", "crown7", "Brinkmann"]


def seconds(graph: str, jobs: int, seed: int) -> float:
    """The solver's own time, in a fresh process, as lemmas are kept within one."""
    command = [sys.executable, "-m", "satcr", "solve", graph, "--json", "--quiet", "--jobs", str(jobs)]
    command += ["--seed", str(seed)]
    return float(json.loads(subprocess.run(command, capture_output=True, check=True).stdout)["seconds"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", nargs="*", default=HARD)
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--seeds", type=int, default=3, help="a time is the mean over so many")
    arguments = parser.parse_args()
    print(f"| graph | 1 core, s | {arguments.jobs} cores, s | ratio |\n| --- | --- | --- | --- |")
    ratios = []
    for graph in arguments.graphs:
        alone, shared = (
            statistics.mean(seconds(graph, jobs, seed) for seed in range(arguments.seeds))
            for jobs in (1, arguments.jobs)
        )
        ratios.append(alone / shared)
        print(f"| {graph} | {alone:.1f} | {shared:.1f} | {ratios[-1]:.2f} |", flush=True)
    print(f"\nGeometric mean: {statistics.geometric_mean(ratios):.2f}")


if __name__ == "__main__":
    main()
