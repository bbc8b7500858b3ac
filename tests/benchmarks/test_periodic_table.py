"""The table of strips and rings, against values that were found without its formulas."""

import csv
from fractions import Fraction
from pathlib import Path

import networkx as nx

FOLDER = Path(__file__).parents[2] / "benchmarks" / "periodic"


def rows(name):
    return list(csv.DictReader((FOLDER / name).read_text(encoding="utf-8").splitlines()))


def value(row, n):
    assert row["status"] == "proved"
    if n < int(row["from_n"]):
        return int(dict(item.split(":") for item in row["small_n"].split())[str(n)])
    constants = row["constants"].split()
    return Fraction(row["slope"]) * n + Fraction(constants[n % len(constants)])


def test_the_products_on_five_vertices_agree_with_direct_solves():
    """direct.csv has cr(G □ Cn) from `satcr solve`, with <= where that gave only a drawing."""
    table = {row["graph6"]: row for row in rows("results.csv") if row["group"] == "cycles5"}
    direct = [row for row in rows("direct.csv") if len(nx.from_graph6_bytes(row["graph6"].encode())) == 5]
    assert len(table) == len(direct) == 21
    for row in direct:
        for n in range(3, 9):
            assert value(table[row["graph6"]], n) == int(row[str(n)].removeprefix("<="))


def test_the_tori_have_the_conjectured_values():
    table = {row["family"]: row for row in rows("results.csv")}
    for m in range(3, 17):
        assert all(value(table[f"C{m}xCn"], n) == (min(m, n) - 2) * max(m, n) for n in range(3, 41))


def test_the_kings_graphs_have_the_published_values():
    table = {row["family"]: row for row in rows("results.csv")}
    for m in (4, 5, 6):
        assert all(value(table[f"king({m},n)"], n) == (m - 1) * (n - 1) - 4 for n in range(5, 41))
