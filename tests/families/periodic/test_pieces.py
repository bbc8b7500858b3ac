"""Pieces, checked on the drawings of members that they glue into."""

import random

import networkx as nx
import pytest

from satcr.base.deadline import Deadline
from satcr.base.steps import finish
from satcr.families.periodic import pieces as pieces_module
from satcr.families.periodic.family import from_expression
from satcr.families.periodic.gluing import glue, glued_piece
from satcr.families.periodic.pieces import (
    FREE,
    Piece,
    canonical,
    crossing_count,
    draw_piece,
    ends_of,
    moved_order,
    straight_piece,
    variants,
)
from satcr.families.periodic.slicing import take_apart
from satcr.families.periodic.upper import UpperBounds
from satcr.graphs.planarity.planarization import is_drawing
from satcr.inputs.constructions import parse
from satcr.model.drawing import Drawing
from satcr.solver.heuristic.restarts import draw


def family(text):
    return from_expression(text, parse(text.replace("#", "n")))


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


@pytest.mark.parametrize("text", ["K4xP#", "K1,4xP#", "K5xP#"])
def test_apexes_give_as_good_a_free_piece_as_a_frame(monkeypatch, text):
    tile, shape = family(text).tile, Piece(1, FREE, FREE)
    quick = draw_piece(tile, shape, 0, Deadline(), 3)
    monkeypatch.setattr(pieces_module, "_between_apexes", lambda *_: None)
    assert quick.checked(tile).cost == draw_piece(tile, shape, 0, Deadline(), 3).checked(tile).cost


def first_round(text):
    upper = UpperBounds(family(text).tile, 0, Deadline())
    finish(upper.round(0), Deadline())
    return upper


@pytest.mark.parametrize("text", ["K1,4xP#", "K5xP#", "king(4,#)"])
def test_mirror_images_give_the_formula_of_a_full_round(monkeypatch, text):
    formula = first_round(text).tiling.formula
    monkeypatch.setattr(UpperBounds, "_leans_on_mirror", lambda *_: False)
    assert first_round(text).tiling.formula == formula


@pytest.mark.parametrize("text", ["K1,4xP#", "P#^5", "GP(#,3)", "J#"])
def test_the_rows_draw_every_n_within_their_formula(text):
    upper = first_round(text)
    tiling = upper.tiling
    for n in range(tiling.from_n, tiling.from_n + 2 * len(tiling.rows) + 1):
        member, crossings = upper.tile.member(n), glue(upper.tile, tiling.pieces(n))
        assert is_drawing(member, Drawing(member.named_edges, crossings))
        assert crossing_count(crossings) <= tiling.formula.at(n)
