"""Tiles, checked by networkx on the drawings that they glue into."""

import random

import networkx as nx
import pytest
from oracles import is_good_drawing

from satcr.base.deadline import Deadline
from satcr.base.steps import finish
from satcr.families.paths.tile_search import LinearBound, TileSearch, draw_tile
from satcr.families.paths.tiles import ProductTile, ProductTiling, TileFamily, canonical, strip_of
from satcr.families.periodic.pieces import FREE, Piece, moved, straight_piece
from satcr.model.factor import Factor


def test_orders_are_equal_up_to_rotation_and_reversal():
    assert canonical([2, 0, 3, 1]) == canonical([1, 3, 0, 2]) == (0, 2, 1, 3) != canonical([0, 1, 2, 3])


@pytest.mark.parametrize("seed", range(8))
def test_any_tiling_glues_into_drawings_within_its_bound(seed):
    shape = nx.gnm_random_graph(6, random.Random(seed).randint(5, 12), seed)
    graph = Factor(6, tuple(sorted(shape.edges)))
    search = TileSearch(graph, seed, Deadline())
    bounds = [search.best()]
    finish(search.rounds(1), Deadline())
    for upper in (*bounds, search.best()):
        assert ProductTiling.from_json(upper.tiling.to_json()) == upper.tiling
        for n in range(upper.tiling.first_n, upper.tiling.first_n + 4):
            crossings = upper.tiling.crossings(graph, n)
            assert is_good_drawing(graph.product_edges(n), crossings)
            assert sum(map(len, crossings)) // 2 <= upper.at(n)


@pytest.mark.parametrize(("copies", "left"), [(1, None), (2, None), (1, FREE), (2, (0, 2, 1, 3, 4))])
def test_a_tile_keeps_a_prescribed_order_and_has_a_mirror_image(copies, left):
    graph, order = Factor.from_graph6("DJ{"), (0, 1, 3, 2, 4)
    tile = draw_tile(graph, copies, left, order, 1, Deadline(), effort=2)
    strip, piece = strip_of(graph), tile.piece(graph)
    turned = moved(strip, piece, strip.reflection, reverse=True)
    assert tile.right == ProductTile.of(graph, turned).left == order
    assert piece.checked(strip) and turned.checked(strip)
    assert ProductTile.of(graph, moved(strip, turned, strip.reflection, reverse=True)) == tile


def test_a_tile_with_the_wrong_order_is_no_tile():
    square = Factor.from_graph6("Cl")
    tile = draw_tile(square, 1, None, FREE, 0, Deadline())
    wrong = ProductTile(1, None, (0, 2, 1, 3), tile.crossings)
    assert tile.right == (0, 1, 2, 3)
    assert wrong.piece(square).checked(strip_of(square)) is None


@pytest.mark.parametrize("graph6", ["@", "B?", "DJ{"])
def test_the_strip_is_numbered_as_the_product(graph6):
    graph = Factor.from_graph6(graph6)
    assert all(strip_of(graph).edges(n) == graph.product_edges(n) for n in (1, 2, 5))


def test_the_first_tiles_of_a_large_graph_need_no_time():
    graph = Factor.from_graph6("G~~~~{")
    strip = strip_of(graph)
    straight = straight_piece(strip, Piece(1, strip.strands, strip.strands))
    assert TileSearch(graph, 0, Deadline(0)).best().a < straight.cost / 2


def test_parities_that_differ_give_the_worse_bound_and_no_formula():
    def tile(copies, cost):
        return ProductTile(copies, (0,), (0,), ((0,) * 2 * cost,))

    odd, even = TileFamily(tile(1, 1), tile(2, 6), tile(1, 1)), TileFamily(tile(2, 5), tile(2, 6), tile(1, 1))
    upper = LinearBound.of(ProductTiling((odd, even)))
    assert (upper.a, upper.b, upper.is_linear, upper.tiling.first_n) == (3, 0, False, 1)
