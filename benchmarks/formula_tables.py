"""The stored tables of formulas: which there are, what a row says, and how a file is read and written.

A row is a dict of text, as the CSV file has it. docs/benchmarks.md describes the columns.
"""

import csv
import fcntl
import io
import tempfile
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from satcr.base.files import write_atomically
from satcr.families.formula import Formula
from satcr.families.notation import family_with_g, read_family
from satcr.model.factor import Factor
from satcr.runs.census import atlas, graph6_of

FOLDER = Path(__file__).parent

NAMED = (
    *("GP(n,2)", "GP(n,3)", "GP(n,4)", "Cn(1,3)", "Cn(1,4)", "Jn", "Pn^5"),
    *("king(4,n)", "king(5,n)", "king(6,n)"),
)


class Subject(NamedTuple):
    """What a row is about. A family without the letter G has no `graph6`."""

    family: str
    graph6: str
    group: str = ""

    def __str__(self):
        return f"{self.family} {self.graph6}".strip()

    def read(self):
        """The family and its G, as the driver takes them."""
        if self.graph6:
            return family_with_g(self.family), Factor.from_graph6(self.graph6).product(0)
        family, loaded = read_family(self.family)
        return family, loaded.instance


def of_order(family, order, group=""):
    """The family for each G on so many vertices that a census would take."""
    connected = family_with_g(family).kind.needs_connected_graph
    return [Subject(family, graph6_of(graph), group) for graph in atlas(order, connected)]


def periodic_group(group):
    """The subjects of one group of the table of strips and rings, or None if there is no such group."""
    if group in ("cycles5", "cycles6", "cycles7"):
        return of_order("GxCn", int(group.removeprefix("cycles")), group)
    if group == "strong":
        strips = [each for order in (2, 3, 4) for each in of_order("strong(G,Pn)", order, group)]
        return [each for strip in strips for each in (strip, strip._replace(family="strong(G,Cn)"))]
    families = {"named": NAMED, "tori": [f"C{m}xCn" for m in range(3, 17)]}
    return [Subject(family, "", group) for family in families[group]] if group in families else None


@dataclass(frozen=True)
class Table:
    """A stored table. Any other file that is written for it has the same columns."""

    path: Path
    family: str | None
    """None if each row names its own."""
    method: str = "auto"
    with_zarankiewicz: bool = False
    """Whether `slope` and `constants` are added to Z(m, n), where m counts the vertices of G."""

    @property
    def columns(self):
        with self.path.open(encoding="utf-8", newline="") as file:
            return next(csv.reader(file))

    def read(self, path=None):
        """The rows of the stored table or of another file, by their subjects."""
        path = path or self.path
        text = path.read_text(encoding="utf-8") if path.exists() else ""
        return {self.subject(row): row for row in csv.DictReader(io.StringIO(text))}

    def subject(self, row):
        return Subject(self.family or row["family"], row["graph6"], row.get("group", ""))

    def select(self, names):
        """A name is a number of vertices, a group, a graph6 string or a family. No names mean all rows."""
        stored = list(self.read())
        if not names:
            return stored
        return [subject for name in names for subject in self._named(name, stored)]

    def _named(self, name, stored):
        if self.family:
            return of_order(self.family, int(name)) if name.isdigit() else [Subject(self.family, name)]
        found = periodic_group(name) or [each for each in stored if name in (each.family, each.graph6)]
        if not found:
            raise SystemExit(f"{self.path.name} has no group, family or graph {name}")
        return found

    def formula(self, row):
        """The crossing number from `from_n` on, or in an open row the upper bound."""
        if "a" in row:
            return Formula.of(int(row["a"]), [-int(row["b"])])
        m = int(row["vertices"]) if self.with_zarankiewicz else 0
        return Formula.of(Fraction(row["slope"]), map(Fraction, row["constants"].split()), m)

    def values(self, row, last):
        """The crossing numbers that a row claims, up to n = `last`."""
        values = dict(map(int, entry.split(":")) for entry in row["small_n"].split())
        if row["status"] == "proved":
            formula = self.formula(row)
            values |= {n: formula.at(n) for n in range(int(row["from_n"]), last + 1)}
        return values

    def store(self, path, row):
        """Merge one row into a file, unless that has a better one. Several runs may do so at once."""
        with Path(tempfile.gettempdir(), "satcr-formula-tables.lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            rows = self.read(path)
            if old := rows.get(self.subject(row)):
                spent = sum(float(each.get("all_seconds", 0)) for each in (old, row))
                row = max(row, old, key=progress) | {"all_seconds": f"{spent:.1f}"}
            rows[self.subject(row)] = row
            text = io.StringIO()
            writer = csv.DictWriter(text, self.columns, extrasaction="ignore", lineterminator="\n")
            writer.writeheader()
            writer.writerows(sorted(rows.values(), key=self._place))
            write_atomically(path, text.getvalue().encode())

    def _place(self, row):
        return (int(row["vertices"]), int(row["edges"])) if self.family else row["group"]


def progress(row):
    """A key that grows with what a row has settled. A finished row has (True, True)."""
    return row["status"] == "proved", row["from_n_least"] == "yes"


TABLES = {
    "products": Table(FOLDER / "products/results.csv", "GxPn"),
    "paper": Table(FOLDER / "products/paper.csv", "GxPn", method="paper"),
    "periodic": Table(FOLDER / "periodic/results.csv", None),
    "joins": Table(FOLDER / "joins/joins.csv", "G+nK1", with_zarankiewicz=True),
    "stars": Table(FOLDER / "joins/stars.csv", "GxSn", with_zarankiewicz=True),
}
