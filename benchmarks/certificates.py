"""What certificates cost: a plain solve, a solve that writes its certificate, and the check, in one run.

    python benchmarks/certificates.py [DATA] [--time-limit SECONDS] [--suite NAME] [--verbose]

DATA is a folder with crossing_numbers.csv, rome/*.graphml and bccnp_cases.jsonl; what is missing is left
out. Times are CPU seconds after start-up. Only instances that the plain run closes within the limit are
counted. Exits with 1 if a certificate is rejected or proves something else than the plain run found.
"""

import argparse
import csv
import json
import multiprocessing
import resource
import sys
import tempfile
import time
from pathlib import Path

import networkx as nx

from satcr.base.deadline import Deadline
from satcr.certificate.writer import write_solution
from satcr.checker.verify import check
from satcr.families.driver import Context, prove, write_proof
from satcr.families.notation import PATHS
from satcr.families.result import for_users
from satcr.inputs.formats.instance_file import loads
from satcr.inputs.sources import read_one
from satcr.model.instance import Instance
from satcr.solver.settings import Settings
from satcr.solver.solve import minimize
from satcr.solver.warm_up import warm_up

HEADER = """\
| suite | closed | plain, s | certifying ÷ plain | checking ÷ plain | largest file, MB | check's peak, MB |
| --- | --- | --- | --- | --- | --- | --- |"""

PATIENCE = 10
"""A certifying run may take this many times the limit, so that a slow one shows in the ratio."""


def suites(data):
    """For each name, the instances and how they are run: a method of `prove`, or whether to use the LP."""
    five = [g for g in nx.graph_atlas_g() if len(g) == 5 and nx.is_connected(g)]
    five = [Instance.from_graph(g, nx.to_graph6_bytes(g, header=False).decode().strip()) for g in five]
    found = {}
    if data and (data / "crossing_numbers.csv").exists():
        with (data / "crossing_numbers.csv").open(encoding="utf-8") as file:
            graphs = [
                (nx.from_graph6_bytes(row["graph6"].encode()), row["name"]) for row in csv.DictReader(file)
            ]
        found["published"] = [Instance.from_graph(*graph) for graph in graphs], True
    if data and (data / "rome").exists():
        found["rome"] = [read_one(path).instance for path in sorted(data.glob("rome/*.graphml"))], True
    if data and (data / "bccnp_cases.jsonl").exists():
        lines = (data / "bccnp_cases.jsonl").read_text().splitlines()
        cases = [loads(json.dumps(json.loads(line)["instance"])) for line in lines]
        found |= {"bccnp": (cases, True), "bccnp-no-lp": (cases, False)}
    dense = [read_one(name).instance for name in ("K7", "K4,5", "K3,7", "Q4", "desargues", "K5xP1", "K5xP2")]
    return found | {"no-lp": (dense, False), "five-paper": (five, "paper"), "five": (five, "auto")}


def answer(instance, how, limit, path):
    """What a run finds, or None if it does not finish. With a path it certifies that."""
    deadline = Deadline(limit, time.process_time)
    if isinstance(how, str):
        result = prove(PATHS, instance, Context(Settings(certify=bool(path)), deadline, method=how))
        if path:
            write_proof(path, result)
        result = for_users(result)
        return {"status": "proved", "a": result.a, "b": result.b} if result.status == "proved" else None
    result = minimize(instance, Settings(lp=how, certify=bool(path)), deadline)
    if path:
        write_solution(path, instance, result)
    return None if result.status == "bounded" else {"status": result.status, "lower": result.lower}


def measured(function, *arguments):
    start = time.process_time()
    value = function(*arguments)
    return value, time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def apart(*call):
    """In a fork of the warm process, so that no run profits from the lemmas that another has kept."""
    with multiprocessing.get_context("fork").Pool(1) as pool:
        return pool.apply(measured, call)


def run_suite(instances, how, limit, path, verbose):
    """A row for each instance closed: three times, the file's size and the check's peak memory."""
    rows, failures = [], 0
    for i, instance in enumerate(instances):
        found, plain, _ = apart(answer, instance, how, limit, None)
        if found is None:
            continue
        _, certifying, _ = apart(answer, instance, how, PATIENCE * limit, path)
        verdict, checking, memory = apart(check, path)
        rows.append((plain, certifying, checking, path.stat().st_size, memory))
        if not verdict or any(verdict.claim[key] != value for key, value in found.items()):
            failures += 1
            print(f"FAILED {instance.name or i}: {verdict.error or verdict.statement}", file=sys.stderr)
        elif verbose:
            print(f"{instance.name or i}: {plain:.2f} {certifying:.2f} {checking:.2f}", file=sys.stderr)
    return rows, failures


def print_row(name, rows, total):
    plain, certifying, checking, sizes, memory = zip(*rows, strict=True) if rows else [(float("nan"),)] * 5
    megabyte = 2**20 if sys.platform == "darwin" else 2**10
    print(
        f"| {name} | {len(rows)} of {total} | {sum(plain):.1f} | {sum(certifying) / sum(plain):.2f} "
        f"| {sum(checking) / sum(plain):.2f} | {max(sizes) / 1e6:.2f} | {max(memory) / megabyte:.0f} |",
        flush=True,
    )


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("data", type=Path, nargs="?")
    parser.add_argument("--time-limit", type=float, default=5, help="for each plain run (default 5)")
    parser.add_argument("--suite", action="append", help="run only this suite; may be repeated")
    parser.add_argument("--verbose", action="store_true", help="print the three times of each instance")
    options = parser.parse_args()
    if options.data and not options.data.is_dir():
        parser.error(f"{options.data} is not a folder")
    available = suites(options.data)
    if not set(options.suite or ()) <= set(available):
        parser.error(f"the suites are {', '.join(available)}")

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "certificate.zip")
        warm_up()
        answer(read_one("K6").instance, False, None, path)
        check(path)
        answer(read_one("S3").instance, "auto", None, path)
        print(HEADER)
        everything, total, failed = [], 0, 0
        for name in options.suite or available:
            instances, how = available[name]
            rows, failures = run_suite(instances, how, options.time_limit, path, options.verbose)
            print_row(name, rows, len(instances))
            everything, total, failed = everything + rows, total + len(instances), failed + failures
        print_row("all", everything, total)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
