"""Rings, strips and joins, measured on the SVG that a user gets."""

import cmath
import json
import math
from collections import Counter

import networkx as nx
import pytest
from page_geometry import Page, crossings_in_json

import satcr


def drawn(family, graph=None):
    """The page and its n, after checking that it shows that member with the crossings of the formula."""
    result = satcr.prove(family) if graph is None else satcr.prove(graph, family=family)
    page = Page(result._repr_svg_())
    n = int(page.title.rpartition("n = ")[2].partition(":")[0])
    assert sum(map(len, page.crossings())) == 2 * len(page.marks) == 2 * result.value(n)
    assert not page.touches()
    assert nx.is_isomorphic(nx.Graph(page.ends), nx.Graph(result.drawing(n).edges))
    return result, page, n


@pytest.mark.parametrize("family", ["C3xCn", "Jn", "Cn(1,3)"])
def test_a_ring_goes_round_a_hole(tmp_path, family):
    result, page, n = drawn(family)
    satcr.draw(result, tmp_path / "a.json")
    data = json.loads((tmp_path / "a.json").read_text())
    crossings_in_json(data)
    assert {frozenset(e["ends"]) for e in data["edges"]} == {
        frozenset(map(str, e)) for e in result.drawing(n).edges
    }
    ink = [point for line in page.lines for point in line]
    middle = complex(*((min(xs) + max(xs)) / 2 for xs in zip(*((p.real, p.imag) for p in ink), strict=True)))
    assert min(abs(point - middle) for point in ink) > 0.1 * page.width
    assert len({cmath.phase(centre - middle) // (math.pi / 2) for centre, _ in page.vertices}) == 4


def test_a_strip_repeats_from_left_to_right():
    result, page, n = drawn("strong(P3,Pn)")
    (left, right), _ = page.bands
    assert sum(left < mark.real < right for mark in page.marks) == result.value(n + 1) - result.value(n)


@pytest.mark.parametrize("graph", ["K4", "K1,4", "g6:Dw?"])
def test_a_join_stands_on_its_axes(graph):
    _, page, n = drawn("G+nK1", graph)
    m = len(page.vertices) - n
    assert len({centre.real for centre, _ in page.vertices[:m]}) == 1
    assert max(Counter(centre.imag for centre, _ in page.vertices[m:]).values()) >= 3


@pytest.mark.parametrize("family", ["K1+nK1", "P1+nK1", "K3xSn"])
def test_planar_joins_and_a_product_with_a_star(family):
    drawn(family)
