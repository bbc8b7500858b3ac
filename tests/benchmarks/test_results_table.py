"""The committed results: the table and the headline certificates."""

import csv
from collections import Counter
from pathlib import Path

import pytest

from satcr.checker.verify import check

FOLDER = Path(__file__).parents[2] / "benchmarks" / "products"

# Asiri et al.: how many of their 107 graphs on 6 vertices have each (a, b).
PAPER = {
    (0, 0): 2, (1, 1): 6, (2, 4): 1, (2, 2): 16, (2, 0): 3, (3, 5): 1, (3, 3): 10, (3, 1): 10, (4, 4): 5,
    (4, 2): 10, (4, 0): 6, (5, 3): 10, (5, 1): 3, (6, 4): 1, (6, 2): 9, (6, 0): 1, (7, 1): 5, (8, 2): 3,
    (9, 3): 1, (9, 1): 1, (10, 0): 2, (12, 0): 1,
}  # fmt: skip
LEFT_BY_THE_PAPER = {"E?Bw", "E?Fw", "EtaG", "E~|?", "E~~w"}


def rows(name="results.csv"):
    with (FOLDER / name).open(encoding="utf-8", newline="") as file:
        return {row["graph6"]: row for row in csv.DictReader(file)}


@pytest.mark.parametrize("name", ["results.csv", "paper.csv"])
def test_the_six_vertex_formulas_are_the_papers(name):
    six = [row for g, row in rows(name).items() if row["vertices"] == "6" and g not in LEFT_BY_THE_PAPER]
    assert {(row["status"], row["checked"]) for row in six} == {("proved", "yes")}
    assert Counter((int(row["a"]), int(row["b"])) for row in six) == PAPER


def test_there_is_a_row_for_each_connected_graph():
    assert Counter(row["vertices"] for row in rows().values()) == {"5": 21, "6": 112, "7": 853}


@pytest.mark.parametrize("path", sorted(FOLDER.glob("certificates/*.zip")), ids=lambda path: path.stem)
def test_a_headline_certificate_proves_its_row(path):
    claim = check(path).claim
    row = rows()[claim["graph6"]]
    assert all(str(claim[key]) == row[key] for key in ("status", "a", "b", "from_n"))
