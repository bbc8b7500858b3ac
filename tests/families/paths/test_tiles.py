"""Tiles, checked by networkx on the drawings that they glue into."""

import random

import networkx as nx
import pytest
from oracles import is_good_drawing

from satcr.base.deadline import Deadline
from satcr.families.paths.tile_search import FREE, TileSearch, draw_tile
from satcr.families.paths.tiles import Family, Tile, Tiling, canonical, glue, mirror
from satcr.families.paths.tiling import UpperBound, is_tile
from satcr.model.factor import Factor


def test_orders_are_equal_up_to_rotation_and_reversal():
    assert canonical([2, 0, 3, 1]) == canonical([1, 3, 0, 2]) == (0, 2, 1, 3) != canonical([0, 1, 2, 3])


@pytest.mark.parametrize("seed", range(8))
def test_any_tiling_glues_into_drawings_within_its_bound(seed):
    shape = nx.gnm_random_graph(6, random.Random(seed).randint(5, 12), seed)
    graph = Factor(6, tuple(sorted(shape.edges)))
    search = TileSearch(graph, seed)
    bounds = [search.first()]
    search.round(1 + seed % 2, Deadline())
    for upper in (*bounds, search.best()):
        assert Tiling.from_json(upper.tiling.to_json()) == upper.tiling
        for n in range(upper.tiling.first_n, upper.tiling.first_n + 4):
            crossings = upper.tiling.crossings(graph, n)
            assert is_good_drawing(graph.product_edges(n), crossings)
            assert sum(map(len, crossings)) // 2 <= upper.at(n)


@pytest.mark.parametrize(("copies", "left"), [(1, None), (2, None), (1, FREE), (2, (0, 2, 1, 3, 4))])
def test_a_tile_keeps_a_prescribed_order_and_has_a_mirror_image(copies, left):
    graph, order = Factor.from_graph6("DJ{"), (0, 1, 3, 2, 4)
    tile = draw_tile(graph, copies, left, order, 1, Deadline(), effort=2)
    turned = mirror(graph, tile)
    assert tile.right == turned.left == order
    assert is_tile(graph, tile) and is_tile(graph, turned)
    assert mirror(graph, turned) == tile


def test_a_tile_with_the_wrong_order_is_no_tile():
    square = Factor.from_graph6("Cl")
    tile = draw_tile(square, 1, None, FREE, 0, Deadline())
    wrong = Tile(1, None, (0, 2, 1, 3), tile.crossings)
    assert tile.right == (0, 1, 2, 3)
    assert not is_tile(square, wrong)
    with pytest.raises(ValueError, match="do not fit"):
        glue(square, [wrong, mirror(square, tile)])


def test_parities_that_differ_give_the_worse_bound_and_no_formula():
    def tile(copies, cost):
        return Tile(copies, (0,), (0,), ((0,) * 2 * cost,))

    odd, even = Family(tile(1, 1), tile(2, 6), tile(1, 1)), Family(tile(2, 5), tile(2, 6), tile(1, 1))
    upper = UpperBound.of(Tiling((odd, even)))
    assert (upper.a, upper.b, upper.is_linear, upper.tiling.first_n) == (3, 0, False, 1)
