"""Certificates of `prove` that are broken on purpose. Each must fail for its own reason."""

import pytest
from forging import VERSION_1, Draft

from satcr.certificate.records import drawing_record
from satcr.families.paths.certificate import tile_record
from satcr.families.paths.tiles import ProductTile
from satcr.model.factor import Factor

FORGERIES = []
STAR, LATE, FORK = "star-theorem-2", "late-theorem-1", "fork-weighted"


def forgery(base, reason):
    def register(alter):
        FORGERIES.append(pytest.param(base, alter, reason, id=alter.__name__))

    return register


@forgery(LATE, "the force middle: part 0: the part's capacity 0 follows from none")
def slope_one_too_high(head, lower, argument):
    head["a"] = 4


@forgery(LATE, "below a(d − 1) − b")
def offset_one_too_low(head, lower, argument):
    head["b"] -= 1


@forgery(LATE, "has more than an − b crossings")
def offset_one_too_high(head, lower, argument):
    head["b"] += 1


@forgery(STAR, "the middle tile has over a crossings a copy")
def slope_one_too_low(head, lower, argument):
    head.update(a=1, b=-1000)


@forgery(LATE, "the drawing for n = 2 has more than an − b")
def formula_starts_too_early(head, lower, argument):
    head["from_n"] = 2


@forgery(STAR, "the base case n = 2 is not proved")
def missing_base_case(head, lower, argument):
    lower["small"] = []


@forgery(STAR, "the bound for n = 2: the lemmas give less")
def base_case_asserted(head, lower, argument):
    lower["small"][-1]["parts"] = []


@forgery("late-theorem-2", "the formula is not proved for n = 1")
def formula_claimed_below_the_base_case(head, lower, argument):
    head["from_n"], lower["small_n"] = 1, []


@forgery(STAR, "a restricted bound must be above that for n − 1")
def restriction_to_fewer_than_no_crossings(head, lower, argument):
    lower["small"].append({"n": 3, "value": 2, "restricted": True, "parts": []})


@forgery(LATE, "the bound for n = 2: part 0: the part's capacity 0 follows from none")
def restricted_drawings_taken_for_all(head, lower, argument):
    lower["small"][0].update(value=3, parts=argument["forces"]["middle"])


@forgery(STAR, "it says nothing below n = 3")
def theorem_used_below_its_window(head, lower, argument):
    lower["n0"] = 2


@forgery(STAR, "it says nothing below n = 5")
def longer_front_plus_force_without_its_base_case(head, lower, argument):
    argument["l"] = 3


@forgery(STAR, "l is out of range")
def l_beyond_the_window(head, lower, argument):
    argument["l"] = 4


@forgery(STAR, "m is out of range")
def m_at_the_end(head, lower, argument):
    argument["m"] = 3


@forgery(STAR, "the middle gives 1, below a = 2")
def theorem_1_with_star_forces(head, lower, argument):
    argument["method"] = "theorem 1"


@forgery(STAR, "follows from none of the whole")
def plus_force_as_force(head, lower, argument):
    argument["forces"]["middle"] = argument["forces"]["middle_plus"]


@forgery(STAR, "the middle gives 1, below a = 2")
def plus_force_without_its_force(head, lower, argument):
    argument["forces"]["middle"] = []


@forgery(LATE, "a pair weighs more in the part")
def force_of_another_band(head, lower, argument):
    argument["forces"]["front"] = argument["forces"]["middle"]


@forgery(STAR, "only the formula 0 needs no argument")
def no_argument(head, lower, argument):
    lower["argument"] = None


@forgery(LATE, "the value for n = 2 has no drawing")
def small_value_too_low(head, lower, argument):
    lower["small_n"][-1][1] -= 1


@forgery(LATE, "the value for n = 2 has no lower bound")
def small_value_unproved(head, lower, argument):
    lower["small"] = [bound for bound in lower["small"] if bound["n"] != 2]


@forgery(STAR, "the tiles do not glue")
def tiles_that_do_not_glue(head, lower, argument):
    # Two leaves of the star change their names in one tile, which is still a drawing.
    for one, other in ((0, 1), (1, 2)):
        tile = dict(head["tiles"][0]["front"])
        k, copies = 5, tile["copies"]
        swap = {one: other, other: one}
        edges = [
            j * 9 + i + swap.get(v, v)
            for j in range(copies)
            for i, size in ((0, 4), (4, k))
            for v in range(size)
        ]
        edges += [copies * 9 + swap.get(v, v) for v in range(k)]
        vertices = [j * k + swap.get(v, v) for j in range(copies) for v in range(k)]
        vertices += [copies * k] + [copies * k + 1 + swap.get(v, v) for v in range(k)]
        assert not tile["sides"]
        tile["rotations"] = [[edges[e] for e in tile["rotations"][v]] for v in vertices]
        head["tiles"].append({**head["tiles"][0], "front": tile})


@forgery(STAR, "the middle tile: the rotations are not those of a drawing")
def tile_with_its_crossings_left_out(head, lower, argument):
    tile = head["tiles"][0]["middle"]
    tile.update(crossings=[[] for _ in tile["crossings"]], sides=[])


def ladder(head, *lengths):
    """Makes the certificate one of cr(K2 □ Pn) ≤ 0, with these copies in each front and middle tile."""

    def tile(copies, left, right):
        edges = 3 * copies - 2 + 2 * (bool(left) + bool(right))
        return tile_record(Factor(2, ((0, 1),)), ProductTile(copies, left, right, ((),) * edges))

    cut = (0, 1)
    tiles = [
        {"front": tile(f, None, cut), "middle": tile(m, cut, cut), "end": tile(1, cut, None)}
        for f, m in lengths
    ]
    head.update(
        graph={"vertices": 2, "edges": [[0, 1]]}, a=0, b=0, from_n=1, tiles=tiles, drawings=[], lower=None
    )


def test_two_families_cover_both_parities(tmp_path):
    certificate = Draft.load(VERSION_1 / "open.zip")
    ladder(certificate.head, (1, 2), (2, 2))
    assert certificate.check(tmp_path).statement.startswith("cr(G □ Pn) ≤ 0 for all n ≥ 1")


@forgery(STAR, "there is no drawing for n = 2")
def tiles_for_one_parity_only(head, lower, argument):
    ladder(head, (1, 2), (3, 2))


@forgery(STAR, "the middle tiles must have one length")
def periods_that_leave_a_gap_later(head, lower, argument):
    ladder(head, (1, 2), (2, 4))


@forgery(STAR, "a spoke is crossed")
def crossing_at_the_cut(head, lower, argument):
    ladder(head, (1, 1))
    framed = [(0, 1), (0, 3), (1, 4), (2, 3), (2, 4)]
    head["tiles"][0]["front"].update(drawing_record(5, framed, [[], [4], [], [], [1]]))


@forgery(FORK, "the weights count a crossing more than once")
def weights_above_the_unit(head, lower, argument):
    argument["unit"] = 1


@forgery(FORK, "the weights count a crossing more than once")
def front_counts_what_the_middle_has_counted(head, lower, argument):
    argument["front"] = {**argument["middle"], "parts": []}


@forgery(FORK, "a middle window weighs 2/3, below a = 1")
def middle_window_too_light(head, lower, argument):
    argument["unit"] = 3


@forgery(FORK, "too little")
def ends_too_light(head, lower, argument):
    head["b"] -= 1


@forgery(FORK, "the windows do not fit")
def negative_number_of_windows(head, lower, argument):
    argument["margin"] = 1


@forgery(FORK, "the weights must be in range")
def negative_weight(head, lower, argument):
    argument["front"]["weights"][0] = -1


@forgery(FORK, "a pair weighs more in the part")
def lemma_for_other_weights(head, lower, argument):
    argument["middle"]["weights"] = [0] * len(argument["middle"]["weights"])


@pytest.mark.parametrize(("base", "alter", "reason"), FORGERIES)
def test_a_false_certificate_is_rejected(base, alter, reason, tmp_path):
    certificate = Draft.load(VERSION_1 / f"{base}.zip")
    alter(certificate.head, certificate.head["lower"], certificate.head["lower"]["argument"])
    verdict = certificate.check(tmp_path)
    assert not verdict
    assert reason in verdict.error
