"""Forged certificates of strips and rings, and the lemmas on which their checker rests."""

import random
from itertools import product

import numpy as np
import pytest
from forging import VERSION_1, Draft

from satcr.checker.facts import Lemma
from satcr.checker.formulas import Formula
from satcr.checker.periodic.terms import Count, Deletion, Member, Window
from satcr.checker.periodic.tile import read_tile
from satcr.checker.problem import Problem, Table
from satcr.checker.verify import check
from satcr.families.periodic.deletions import deletions
from satcr.families.periodic.family import from_expression
from satcr.families.periodic.windows import ring_window, strip_windows
from satcr.inputs.constructions import parse

STATEMENTS = {
    "ring-splits": "cr(G □ Cn) = 3n if n ≡ 0 (mod 2), cr(G □ Cn) = 3n + 1 if n ≡ 1 (mod 2), for all n ≥ 3",
    "ring-deletions": "the edges (0,j)-(0,j+1) (0,j)-(0,j+3), where copy n is copy 0",
    "ring-twist": "where copy n is copy 0 with 2 as 3, 3 as 2",
    "strip": "cr(Tn) = 3n − 7 for all n ≥ 5",
}


def sample(name):
    return Draft.load(VERSION_1 / f"{name}.zip")


@pytest.mark.parametrize("name", STATEMENTS)
def test_a_stored_certificate_says_which_graphs_it_is_about(name):
    assert STATEMENTS[name] in check(VERSION_1 / f"{name}.zip").statement


def edited(draft, path, change):
    *way, last = (int(part) if part.isdigit() else part for part in path.split("."))
    holder = draft.head
    for part in way:
        holder = holder[part]
    holder[last] = change(holder[last]) if callable(change) else change
    return draft


def swapped(items):
    return [items[1], items[0], *items[2:]]


PLAIN, SPLIT, DELETING = "cases.0.argument", "cases.1.argument", "cases.2.argument"

FORGERIES = [
    ("ring-twist", "lower.slope", "101/100", "below the bound"),
    ("ring-twist", "lower.constants", ["1"], "below the bound"),
    ("ring-twist", "upper.slope", "99/100", "too many crossings"),
    ("ring-twist", "upper.constants", ["-1"], "no drawing for n"),
    ("ring-twist", "tile.twist", [0, 1, 2, 3], "drawing for n"),
    ("ring-twist", "tile.twist", [1, 0, 2, 3], "does not keep the links"),
    ("ring-twist", "tile.links", lambda links: [*links, links[0]], "must differ"),
    ("ring-twist", "tile.spare", 1, "out of range"),
    ("ring-twist", "from_n", 5, "neither solved nor in a case"),
    ("ring-twist", "from_n", 2, "not simple"),
    ("ring-twist", "small_n", [[5, 5]], "not proved"),
    ("ring-twist", "small", [], "neither solved|not proved"),
    ("ring-twist", "cases", [None], "needs no argument"),
    ("ring-twist", "cases.0.from_n", 5, "above the unit|meet"),
    ("ring-twist", "rows.0.after", lambda _: [0], "does not close"),
    ("ring-twist", "rows.0.repeated", lambda row: row * 2, "not one period"),
    ("ring-twist", "pieces.0.left", swapped, "stated order"),
    ("ring-twist", "pieces.0.left", lambda order: order[1:], "each strand once"),
    ("ring-twist", f"{PLAIN}.unit", lambda unit: unit - 1 or 10**6, "above the unit|below the bound"),
    ("ring-twist", f"{PLAIN}.windows", lambda windows: windows * 2, "above the unit"),
    ("ring-twist", f"{PLAIN}.windows.0.place", "front", "place is unknown"),
    ("ring-twist", f"{PLAIN}.windows.0.reach", 1, "out of range"),
    ("ring-twist", f"{PLAIN}.windows.0.spots", swapped, "no link"),
    ("ring-twist", f"{PLAIN}.windows.0.routes", lambda routes: [None] * len(routes), "no link"),
    ("ring-twist", f"{PLAIN}.windows.0.routes", lambda routes: [r and r * 2 for r in routes], "divisor"),
    ("ring-splits", "lower.constants", ["0", "2"], "below the bound"),
    ("ring-splits", "lower.constants", ["1", "1"], "below the bound"),
    ("ring-splits", "cases", lambda cases: [{**cases[1], "from_n": 10}, cases[1]], "can lie on its split"),
    ("ring-splits", "cases", lambda cases: cases[1:], "lack the bound's period"),
    ("ring-splits", "cases", swapped, "another residue"),
    ("ring-splits", f"{SPLIT}.constant", "1", "can lie on its split"),
    ("ring-splits", f"{SPLIT}.constant", "1/2", "can lie on its split"),
    (
        "ring-splits",
        f"{SPLIT}.count",
        lambda count: [[e, f, 0, w] for e, f, _, w in count],
        "does not cancel",
    ),
    (
        "ring-splits",
        SPLIT,
        lambda split: {**split, "below": split["above"]},
        "above the unit|below the bound",
    ),
    ("ring-splits", SPLIT, lambda split: split["above"], "must have 0 entries"),
    ("ring-splits", f"{SPLIT}.above.sides", lambda times: [-times[0]], "in range"),
    ("ring-deletions", "lower.constants", ["0", "2/3", "7/3"], "below the bound|base case|neither"),
    (
        "ring-deletions",
        "small",
        lambda small: [each for each in small if each["n"] % 3 != 2],
        "neither|base case",
    ),
    ("ring-deletions", f"{DELETING}.deletions", [], "above the unit"),
    ("ring-deletions", f"{DELETING}.deletions.0.p", 2, "no period"),
    ("ring-deletions", f"{DELETING}.deletions.0.times", -1, "out of range"),
    ("ring-deletions", f"{DELETING}.deletions.0.times", 2**49, "above the unit|too large"),
    ("ring-deletions", f"{DELETING}.deletions.0.walks", swapped, "strand's ends"),
    ("ring-deletions", f"{DELETING}.deletions.0.walks.0", [[-3, 0], [3, 0]], "no link"),
    ("ring-deletions", f"{DELETING}.deletions.0.walks.0", [[j, 0] for j in (-3, 0, 1, 2, 3)], "meet"),
    ("strip", "lower.constants", ["-6"], "below the bound"),
    ("strip", "rows.0.before", [], "lacks its front"),
    ("strip", "rows.0.repeated", lambda row: [], "not one period"),
    ("strip", f"{PLAIN}.windows.1.place", "every", "above the unit"),
    ("strip", f"{PLAIN}.windows.2.place", "front", "above the unit"),
    ("strip", f"{PLAIN}.windows", lambda windows: windows[1:], "below the bound|smaller slope"),
    ("strip", f"{PLAIN}.deletions", [{"p": 1, "walks": [], "times": 1}], "only a ring"),
]


@pytest.mark.parametrize(("name", "path", "change", "cause"), FORGERIES)
def test_a_forgery_is_rejected(tmp_path, name, path, change, cause):
    verdict = edited(sample(name), path, change).check(tmp_path)
    assert not verdict and any(each in verdict.error for each in cause.split("|")), verdict


def test_a_slope_that_fails_only_beyond_the_tested_n_is_rejected(tmp_path):
    draft = edited(sample("ring-twist"), "lower", {"m": 0, "slope": "1001/1000", "constants": ["-1"]})
    assert "smaller slope" in draft.check(tmp_path).error


@pytest.mark.parametrize("user", ["window", "base"])
def test_windows_and_bases_must_rest_on_parity(tmp_path, user):
    """A lemma that is passed on by a reduction is true of drawings, but is not known of parity vectors."""
    draft = sample("ring-deletions")
    case = draft.head["cases"][2]
    base = next(each for each in draft.head["small"] if each["n"] == case["from_n"] - 3)
    holder = case["argument"]["windows"][0] if user == "window" else base["parts"][0]
    instances = [step for step in draft.steps if step["rule"] == "instance"]
    instance = instances[holder["lemma"]]
    part = {"lemma": holder["lemma"], "vertices": list(range(instance["vertices"]))}
    draft.steps += [instance, {"rule": "reduce", "parts": [part]}]
    holder["lemma"] = len(instances)
    assert "from parity" in draft.check(tmp_path).error


def test_two_arcs_may_not_have_a_weight():
    tile, (window,) = windows_of("K3xCn", 0)
    with pytest.raises(Exception, match="two arcs"):
        checked_window(tile, window, window.placements[0], 1, np.ones(len(window.pairs), int))


def test_no_edit_of_a_field_crashes_the_checker_or_proves_something_false(tmp_path):
    chance, true = random.Random(0), check(VERSION_1 / "ring-deletions.zip").claim
    for _ in range(120):
        draft = sample("ring-deletions")
        holder, key = (
            draft.head,
            chance.choice(["tile", "cases", "cases", "rows", "pieces", "small", "small_n"]),
        )
        while isinstance(holder[key], list | dict) and holder[key] and chance.random() < 0.9:
            holder = holder[key]
            key = chance.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
        holder[key] = chance.choice([None, 0, 1, -1, 3, 999, 10**30, True, "every", [], [[]], {}, [[0, 0]]])
        verdict = draft.check(tmp_path)
        assert not verdict or verdict.claim["values"].items() <= true["values"].items()


def windows_of(text, residue):
    tile = from_expression(text, parse(text)).tile
    d = 3 * tile.step - 1
    return tile, [ring_window(tile, d, residue)] if tile.ring else strip_windows(tile, d, 1)


def checked_window(tile, window, placement, period, weights):
    objective = dict(zip(window.instance.pairs(), weights.tolist(), strict=True))
    lemma = Lemma(Problem(window.pairs.n, list(window.instance.edges), objective), 0, True)
    routes = [list(map(list, window.arcs[e])) if e in window.arcs else None for e in range(window.pairs.m)]
    record = {"lemma": 0, "place": placement.place, "reach": placement.reach, "routes": routes}
    return Window(
        read_tile(tile.to_json()), {**record, "spots": list(map(list, placement.spots))}, [lemma], period
    )


@pytest.mark.parametrize(
    ("text", "period"), [("K3xCn", 1), ("Jn", 1), ("Cn(1,2)", 2), ("strong(P1,Cn)", 2), ("Pn^2", 1)]
)
def test_no_new_load_appears_beyond_the_last_n_that_is_tested(text, period):
    """With random weights, two pairs have the same load only if they are loaded alike."""
    (tile, windows), chance = windows_of(text, 1), np.random.default_rng(0)
    own, terms = read_tile(tile.to_json()), []
    for window in windows:
        for placement in window.placements:
            weights = chance.integers(1, 2**30, len(window.pairs)) * ~window.two_arcs
            terms.append(checked_window(tile, window, placement, period, weights))
    for each in deletions(tile, period)[:2] if tile.ring else ():
        record = {"p": period, "walks": [list(map(list, walk)) for walk in each.walks]}
        terms.append(Deletion(own, record, Formula(1, (0,))))
    gaps = 2 if tile.ring and not tile.is_twisted else 3
    last = gaps * (max(term.reach for term in terms) + 3 * tile.step + period)

    def loads(n):
        member = Member(own, n + (1 - n) % period)
        return set(sum(term.on(member).loads * (i + 1) for i, term in enumerate(terms)).tolist())

    assert loads(last + 1) == loads(last + 1 + period) == loads(2 * last)


def test_a_count_of_two_rows_is_even_in_random_drawings():
    tile = read_tile(from_expression("", parse("K3xCn")).tile.to_json())
    member, chance = Member(tile, 7), np.random.default_rng(0)
    for e, f in product((3, 4), (5,)):
        loads = Count(tile, [[e, f, None, 1]]).on(member)
        assert member.parity(np.flatnonzero(loads)) == 0 and loads.sum() == 49
        drawings = (
            Table.chords_cross(member, np.arange(member.size), chance.permutation(21)) for _ in range(20)
        )
        assert all(loads @ x % 2 == 0 for x in drawings)
