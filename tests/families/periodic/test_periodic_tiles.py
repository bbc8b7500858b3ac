"""Tiles from names and files, and the pieces that draw their members."""

import json
import random

import networkx as nx
import pytest

from satcr.base.deadline import Deadline
from satcr.base.errors import InputError
from satcr.families.periodic.family import from_expression
from satcr.families.periodic.gluing import glue, glued_piece
from satcr.families.periodic.pieces import (
    Piece,
    canonical,
    crossing_count,
    ends_of,
    moved_order,
    straight_piece,
    variants,
)
from satcr.families.periodic.slicing import take_apart
from satcr.families.periodic.tile_file import read_tile_file
from satcr.graphs.planarity.planarization import is_drawing
from satcr.inputs.constructions import construct, parse
from satcr.model.drawing import Drawing
from satcr.solver.heuristic.restarts import draw

FAMILIES = {
    "K4xC#": 3,
    "C#xK1,3": 3,
    "K2xC#xK2": 3,
    "strong(P2,P#)": 1,
    "strong(C#,K3)": 3,
    "tensor(K3,C#)": 3,
    "GP(#,3)": 7,
    "C#(1,4)": 9,
    "J#": 3,
    "J#xK2": 3,
    "sunlet#": 3,
    "P#^5": 1,
    "C#^3": 7,
    "(K2xC#)^2": 5,
    "LCF[5,-5]^#": 4,
    "king(4,#)": 1,
    "knight(#,3)": 1,
    "line(J#)": 3,
    "2C#": 3,
}


def family(text):
    return from_expression(text, parse(text.replace("#", "n")))


@pytest.mark.parametrize(("text", "first"), FAMILIES.items())
def test_a_member_is_the_construction_with_n_written_in(text, first):
    periodic = family(text)
    assert periodic.tile.first_n == first
    for n in (first, first + 1, 17):
        graph, places = periodic.member(n)
        ours = [{graph.vertices[places[u]], graph.vertices[places[v]]} for u, v in periodic.tile.edges(n)]
        theirs = list(map(set, construct(text.replace("#", str(n))).named_edges))
        assert len(ours) == len(theirs) and all(edge in ours for edge in theirs)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        *(
            (text, "not periodic")
            for text in ("Kn", "Qn", "Wn", "GP(9,n)", "C9(1,n)", "C5^n", "Cn+K1", "nK4")
        ),
        *(
            (text, "not periodic")
            for text in ("complement(Cn)", "line(PnxK3)", "queen(3,n)", "KnxC3", "(CnxK3)-e")
        ),
        ("CnxCn", "exactly one"),
        ("Mn", "even n only"),
        ("K20xCn", "too large"),
        ("GP(n,500)", "too large"),
        ("Pn^999999", "too large"),
        ("king(99999,n)", "too large"),
        ("tensor(K1,Cn)", "no edge joins two copies"),
        ("knight(3,n)^2", "not a row of copies"),
    ],
)
def test_other_families_are_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        family(text)


def tile_file(folder, content):
    (folder / "tile.json").write_text(content if isinstance(content, str) else json.dumps(content))
    return read_tile_file(str(folder / "tile.json"))


def test_a_tile_file_gives_a_twisted_ring_or_a_strip(tmp_path):
    ladder = [["a", "b", 0], ["a", "a", 1], ["b", "b", -1]]
    ring = tile_file(
        tmp_path, {"version": 1, "tile": ladder, "ring": True, "twist": [["a", "b"], ["b", "a"]]}
    )
    assert nx.is_isomorphic(nx.Graph(ring.member(5)[0].edges), nx.circulant_graph(10, [1, 5]))
    assert {"a.4", "b.0"} in map(set, ring.member(5)[0].named_edges)
    strip = tile_file(tmp_path, {"tile": ladder})
    assert nx.is_isomorphic(nx.Graph(strip.member(5)[0].edges), nx.ladder_graph(6))
    assert tile_file(tmp_path, {"edges": [[0, 1]]}) is None and tile_file(tmp_path, "0 1\n") is None


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('{"tile": [[0, 0, 1]', "line 1, column 20"),
        ('{"tile": [[0, 0, 1]], "ring": true, "ring": false}', "given twice"),
        ({"tile": [[0, 0, 1]], "rings": True}, "no field"),
        ({"tile": [[0, 0, 1]], "ring": "no"}, "true or false"),
        ({"tile": [[0, 0, 1]], "version": 2}, "version 1 only"),
        ({"tile": {}}, "must be a list"),
        ({"tile": []}, "no edge joins"),
        ({"tile": [[0, 0, 1], [0, 1]]}, "entry 2"),
        ({"tile": [[0, 0, 1.0]]}, "must be an integer"),
        ({"tile": [[0, 0, 0]]}, "is a loop"),
        ({"tile": [[0, 1, 2], [1, 0, -2]]}, "entries 1 and 2"),
        ({"tile": [[0, "0", 1]]}, "once as text"),
        ({"tile": [[0, 0, 10**30]]}, "too large"),
        ({"tile": [[0, 1, 1]], "twist": [[0, 1], [1, 0]]}, "only a ring"),
        ({"tile": [[0, 1, 1]], "ring": True, "twist": [[0, 1]]}, "must permute"),
        ({"tile": [[0, 1, 1]], "ring": True, "twist": [[0, 1], [1, 0]]}, "onto themselves"),
    ],
)
def test_a_bad_tile_file_is_named_with_its_fault(tmp_path, content, cause):
    with pytest.raises(InputError, match=rf"tile\.json: .*{cause}"):
        tile_file(tmp_path, content)


@pytest.mark.parametrize("text", ["K4xC#", "GP(#,3)", "J#", "C#(1,4)", "P#^4", "strong(P2,P#)"])
def test_poor_pieces_glue_to_a_good_drawing(text):
    """Strands in random orders cross each other again and again, which must be undone."""
    tile, chance = family(text).tile, random.Random(1)
    orders = [canonical(tile, chance.sample(tile.strands, len(tile.strands))) for _ in range(11)]
    orders = [moved_order(tile, orders[-1], tile.twist), *orders] if tile.ring else [None, *orders, None]
    shapes = [
        Piece(1 if left and right else tile.step, left, right) for left, right in nx.utils.pairwise(orders)
    ]
    pieces = [straight_piece(tile, shape) for shape in shapes]
    assert all(each.checked(tile) for piece in pieces for each in variants(tile, piece))
    member, crossings = tile.member(sum(piece.copies for piece in pieces) - tile.spare), glue(tile, pieces)
    assert is_drawing(member, Drawing(member.named_edges, crossings))
    assert crossing_count(crossings) <= sum(piece.cost for piece in pieces)
    in_two = [glued_piece(tile, pieces[:4]), glued_piece(tile, pieces[4:])]
    assert is_drawing(member, Drawing(member.named_edges, glue(tile, in_two)))
    assert sum(piece.cost for piece in in_two) <= sum(piece.cost for piece in pieces)


@pytest.mark.parametrize("text", ["K4xP#", "P#^4", "strong(P2,P#)"])
def test_a_middle_piece_without_the_strands_of_one_cut_is_an_end(text):
    tile = family(text).tile
    order = canonical(tile, tile.strands)
    middle = straight_piece(tile, Piece(tile.step, order, order))
    front, end = ends_of(tile, middle)
    assert front.cuts == (None, order) and end.cuts == (order, None)
    assert all(each.checked(tile) and each.cost < middle.cost for each in (front, end))
    member = tile.member(3 * tile.step - tile.spare)
    assert is_drawing(member, Drawing(member.named_edges, glue(tile, [front, middle, end])))


@pytest.mark.parametrize(("text", "n"), [("K4xC#", 6), ("GP(#,3)", 12), ("strong(P3,P#)", 7)])
def test_a_drawing_comes_apart_into_pieces_that_glue_again(text, n):
    tile = family(text).tile
    drawing = draw(tile.member(n), 0, Deadline(), 5)
    pieces = list(take_apart(tile, n, drawing.crossings))
    assert len(pieces) > 2 and all(piece.checked(tile) for piece in pieces)
    assert crossing_count(glue(tile, pieces)) == sum(piece.cost for piece in pieces) == drawing.crossing_count
