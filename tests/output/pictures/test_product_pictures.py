"""Pictures of G □ Pn."""

import random

import networkx as nx
import pytest
from page_geometry import Page, assert_shows

from satcr.base.deadline import Deadline
from satcr.base.steps import finish
from satcr.families.paths.tile_search import TileSearch, draw_tile
from satcr.families.paths.tiles import ProductTile, TileFamily, canonical, strip_of
from satcr.families.periodic.pieces import moved
from satcr.model.factor import Factor
from satcr.model.instance import Instance
from satcr.output.pictures.families.paths import product_picture
from satcr.output.pictures.writers.svg import to_svg

FACTORS = {
    "K1": nx.empty_graph(1),
    "K2": nx.path_graph(2),
    "edgeless": nx.empty_graph(3),
    "C3": nx.cycle_graph(3),
    "K4": nx.complete_graph(4),
    "star": nx.star_graph(4),
    "K2,3": nx.complete_bipartite_graph(2, 3),
    "K5": nx.complete_graph(5),
    "two triangles": nx.disjoint_union(nx.cycle_graph(3), nx.cycle_graph(3)),
    "late start": nx.from_graph6_bytes(b"EBy?"),
}


def family_of(name):
    graph = Factor.from_instance(Instance.from_graph(FACTORS[name]))
    search = TileSearch(graph, 0, Deadline())
    finish(search.rounds(1), Deadline())
    return graph, search.best().tiling.families[0]


def glue(graph, tiles):
    """Join each right half edge to the next tile's left one. All crossings stay, as in the picture."""
    met = [list(others) for others in tiles[0].crossings]
    for tile in tiles[1:]:
        offset = len(met) - graph.order
        met += [[] for _ in range(len(tile.crossings) - graph.order)]
        for e, others in enumerate(tile.crossings):
            met[offset + e] += [offset + f for f in others]
    return ProductTile(
        sum(tile.copies for tile in tiles), tiles[0].left, tiles[-1].right, tuple(map(tuple, met))
    )


def mirror(graph, tile):
    return ProductTile.of(graph, moved(strip_of(graph), tile.piece(graph), range(graph.order), reverse=True))


def checked_page(graph, family):
    page = Page(to_svg(product_picture(graph, family)))
    tiles = [family.front, *[family.middle] * len(page.bands), family.end]
    glued = glue(graph, tiles)
    assert_shows(page, graph.product_edges(glued.copies - 1), glued.crossings)
    # Each tile's vertices and crossings lie between its cuts, from left to right.
    cuts = [0, *(left for left, _ in page.bands), page.bands[-1][1], page.width]
    columns = [centre.real for centre, _ in page.vertices]
    for tile, left, right in zip(tiles, cuts, cuts[1:], strict=False):
        size = tile.copies * graph.order
        assert all(left < x < right for x in columns[:size])
        assert sum(left < mark.real < right for mark in page.marks) == tile.cost
        del columns[:size]
    return page


@pytest.mark.parametrize("name", FACTORS)
def test_tiles_stand_in_a_row_with_their_own_crossings(name):
    checked_page(*family_of(name))


def test_k4_shows_the_published_2n_crossings_and_equal_middle_tiles():
    graph, family = family_of("K4")
    page = checked_page(graph, family)
    assert len(page.marks) == 2 * (len(page.vertices) // 4 - 1)
    assert [text for text, _ in page.texts].count("repeats") == 2
    first, size = 4 * family.front.copies, 4 * family.middle.copies
    shifts = [page.vertices[v + size][0] - page.vertices[v][0] for v in range(first, first + size)]
    assert shifts == pytest.approx([page.bands[1][0] - page.bands[0][0]] * size, abs=0.03)


def test_a_long_middle_tile_is_shown_once():
    graph, family = family_of("K4")
    long = TileFamily(family.front, glue(graph, [family.middle] * 3), family.end)
    assert len(checked_page(graph, long).bands) == 1


@pytest.mark.parametrize("seed", range(4))
def test_tiles_that_twist_or_whose_path_edges_cross(seed):
    """A cycle that runs against the order on the cuts makes for awkward seams."""
    graph = Factor.from_instance(Instance.from_graph(nx.cycle_graph(5)))
    order = canonical(random.Random(seed).sample(range(5), 5))
    front = draw_tile(graph, 1, None, order, seed, Deadline())
    middle = draw_tile(graph, 1 + seed % 2, order, order, seed, Deadline())
    checked_page(graph, TileFamily(front, middle, mirror(graph, front)))
