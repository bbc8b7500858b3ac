"""The instances, with what is known of their optima."""

from __future__ import annotations

import csv
import hashlib
import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache, cached_property
from pathlib import Path

import networkx as nx

from benchmarks.harness.claims import Claim, number
from satcr.base.errors import InputError
from satcr.families.paths.forces import force_instances
from satcr.families.paths.windows import PARTS
from satcr.inputs.constructions import construct
from satcr.inputs.formats.instance_file import dumps, loads
from satcr.inputs.sources import read, read_one
from satcr.model.instance import Instance

DATA = Path(__file__).parents[1] / "data"

DENSE = ("K7", "K8", "K3,7", "K3,8", "K4,5", "K4,6", "K5,5", "K5xP2", "(K6-e)xP1", "K6xP1")
SAT = ("K7", "K4,5", "Q4", "Desargues", "K5xP2", "(K6-e)xP1")
SLOPES = {"K5": 6, "K2,2,2": 6, "K3,3": 7, "K6-e": 12}
"""Graphs whose three forces, at the paper's first choice of d = 2 and m = 1, are harder than forces.csv."""
TORI = (*(f"C8xC{n}" for n in range(8, 17)), "C9xC9")


@dataclass(frozen=True, eq=False)
class Case:
    name: str
    instance: Instance
    known: Claim | None = None

    @cached_property
    def fingerprint(self) -> str:
        """Ties a stored run to the instance, whatever it is called later."""
        return hashlib.sha256(dumps(replace(self.instance, name="")).encode()).hexdigest()[:12]

    def is_called(self, name: str) -> bool:
        """A file's graph also goes by the file's name without its folder or extension."""
        path = Path(self.name)
        return name.casefold() in (self.name.casefold(), path.name.casefold(), path.stem.casefold())


def rows(file: str) -> list[dict[str, str]]:
    return list(csv.DictReader((DATA / file).read_text().splitlines()))


def exactly(source: str, value: str | int) -> Claim:
    return Claim(source, number(value), number(value))


def from_graph6(text: str) -> Instance:
    return Instance.from_graph(nx.from_graph6_bytes(text.encode()))


@cache
def published() -> list[Case]:
    return [
        Case(row["graph"], from_graph6(row["graph6"]), exactly(row["source"], row["crossing_number"]))
        for row in rows("published.csv")
    ]


def named(names: Iterable[str]) -> list[Case]:
    """A published graph keeps its labelling in every suite, so that one run serves them all."""
    known = {case.name: case for case in published()}
    return [known.get(name) or Case(name, construct(name)) for name in names]


def rome(folder: Path | None) -> list[Case]:
    if folder is None:
        raise InputError("the Rome graphs are not part of satcr: give their folder with --rome")
    names = [row["graph"] for row in rows("rome_lp_bounds.csv")]
    return [Case(name, read_one(folder / f"{name}.graphml").instance) for name in names]


def recorded(folder: Path | None) -> list[Case]:
    """The graphs with recorded ILP results; the Rome graphs among them only if their folder is given."""
    names = [row["graph"] for row in rows("ilp_results.csv")]
    return [
        *named(name for name in names if not name.startswith("grafo")),
        *(Case(row["graph"], from_graph6(row["graph6"])) for row in rows("ilp_proved_bounds.csv")),
        *(case for case in (rome(folder) if folder else ()) if case.name in names),
    ]


def forces() -> Iterator[Case]:
    for row in rows("forces.csv"):
        a, d, m = (int(row[parameter]) for parameter in "adm")
        for force, instance in force_instances(from_graph6(row["graph6"]), a, d, m, None).items():
            known = exactly("forces.csv", row[force]) if row[force] else None
            yield Case(f"{row['graph6']} a={a} d={d} m={m} {force}", instance, known)
    for name, a in SLOPES.items():
        instances = force_instances(construct(name), a, 2, 1, None)
        yield from (Case(f"{name} a={a} d=2 m=1 {part}", instances[part]) for part in PARTS)


def bccnp() -> Iterator[Case]:
    for line in (DATA / "bccnp_cases.jsonl").read_text().splitlines():
        row = json.loads(line)
        instance = loads(json.dumps(row["instance"]))
        yield Case(row["name"], instance, exactly("bccnp_cases.jsonl", row["expected"]))


def own(arguments: Iterable[str]) -> Iterator[Case]:
    for argument in arguments:
        for loaded in read(argument):
            if isinstance(loaded, InputError):
                raise loaded
            yield Case(loaded.instance.name, loaded.instance)


SUITES: dict[str, Callable[[Path | None], Iterable[Case]]] = {
    "published": lambda _: published(),
    "rome": rome,
    "recorded": recorded,
    "dense": lambda _: named(DENSE),
    "forces": lambda _: forces(),
    "bccnp": lambda _: bccnp(),
    "tori": lambda _: named(TORI),
    "sat": lambda _: named(SAT),
}
