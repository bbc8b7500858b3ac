"""How long the shortest commands take, beside the imports that they cannot do without.

Usage: python benchmarks/startup.py [--runs N]
"""

import argparse
import os
import resource
import statistics
import subprocess
import sys
import time

SATCR = [sys.executable, "-m", "satcr"]
COMMANDS = {
    "python -c pass": [sys.executable, "-c", "pass"],
    "satcr --help": [*SATCR, "--help"],
    "import numba, networkx, highspy": [sys.executable, "-c", "import numba, networkx, highspy"],
    "satcr solve petersen": [*SATCR, "solve", "petersen"],
}


def measure(command: list[str]) -> tuple[float, float]:
    """Wall and CPU seconds."""
    before, began = resource.getrusage(resource.RUSAGE_CHILDREN), time.monotonic()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.monotonic() - began, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=7)
    runs = parser.parse_args().runs
    print(f"medians of {runs} runs after a first one; load average {os.getloadavg()[0]:.1f}")
    print(f"{'command':32} {'wall s':>7} {'CPU s':>7}")
    for name, command in COMMANDS.items():
        measure(command)
        wall, cpu = map(statistics.median, zip(*(measure(command) for _ in range(runs)), strict=True))
        print(f"{name:32} {wall:7.2f} {cpu:7.2f}")


if __name__ == "__main__":
    main()
