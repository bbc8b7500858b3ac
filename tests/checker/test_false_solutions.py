"""Well-formed certificates of `solve` that are broken on purpose. Each must fail for its own reason."""

import pytest
from forging import (
    by_sat,
    complete,
    everything,
    gauge,
    infeasible,
    instance,
    k5,
    k5_lemma,
    k6,
    k6_in_one_step,
    lemma,
    subdivided,
)
from oracles import disjoint_pairs

FORGERIES = []
K5_PAIRS = disjoint_pairs(complete(5))


def forgery(base, reason):
    def register(alter):
        FORGERIES.append(pytest.param(base, alter, reason, id=alter.__name__))

    return register


@pytest.mark.parametrize(
    ("base", "statement"),
    [
        (k5, "cr(G) = 1 for G = g6:D~{ (5 vertices, 10 edges)"),
        (k6, "cr(G) = 3 for G = g6:E~~w"),
        (k6_in_one_step, "cr(G) = 3 for G = g6:E~~w"),
        (by_sat, "cr(G) ≥ 3 for G = g6:E~~w"),
        (infeasible, "no good drawing respects the capacities for G = g6:D~{"),
        (subdivided, "cr(G) = 1 for G (6 vertices, 13 edges) = {0-5 0-2 0-3 "),
    ],
)
def test_the_unaltered_certificates_pass(base, statement, tmp_path):
    verdict = base().check(tmp_path)
    assert verdict.error is None
    assert verdict.statement.startswith(statement)


@forgery(k6, "4 is claimed, but only 3 is proved")
def claim_one_too_high(c):
    c.head.update(lower=4, upper=None)


@forgery(k6, "not shown to be infeasible")
def feasible_called_infeasible(c):
    c.head.update(lower=None, upper=None)


@forgery(k6, "2 is claimed, but the drawing costs 3")
def upper_bound_one_too_low(c):
    c.head.update(lower=2, upper=2)


@forgery(k5, "not those of a drawing in the plane")
def crossing_left_out(c):
    c.head.update(lower=0, upper=0)
    c.head["drawing"].update(crossings=[[]] * 10, sides=[])


@forgery(k6, "not those of a drawing in the plane")
def crossing_from_the_wrong_side(c):
    c.head["drawing"]["sides"][0] ^= 1


@forgery(k5, "a rotation leaves out an edge")
def edge_not_drawn(c):
    c.head["drawing"]["rotations"][4].pop()


@forgery(k5, "has an edge twice")
def edge_twice_at_a_vertex(c):
    c.head["drawing"]["rotations"][4] *= 2


@forgery(k5, "edges with a common vertex cross")
def adjacent_edges_cross(c):
    c.head["drawing"]["crossings"] = [[1], [0], *[[]] * 8]


@forgery(k5, "only one edge of a crossing lists it")
def half_a_crossing(c):
    c.head["drawing"]["crossings"][0] = []


@forgery(k5, "two edges cross twice")
def double_crossing(c):
    c.head["drawing"]["crossings"] = [2 * others for others in c.head["drawing"]["crossings"]]


@forgery(k5, "the drawing exceeds capacity 0")
def drawing_over_capacity(c):
    c.head["instance"] = instance(complete(5), capacities=[(K5_PAIRS[:1], 0)])


@forgery(k5, "the parity check does not cancel")
def check_with_a_pair_missing(c):
    c.step("parity-cut")["pairs"].pop()


@forgery(k5, "the parity check has the wrong parity")
def check_of_the_wrong_parity(c):
    c.step("parity-cut").update(coefficients=[-1] + [1] * 14, bound=0)


@forgery(k5, "the parity cut's bound is too high")
def cut_claims_two(c):
    c.step("parity-cut")["bound"] = 2


@forgery(k5, "coefficients must be 1 or −1")
def cut_with_zeros(c):
    c.step("parity-cut")["coefficients"] = 0


@forgery(k5, "the pairs must be distinct")
def pair_cancels_itself(c):
    c.step("parity-cut")["pairs"] += [0, 0]


@forgery(k5, "already has the parity")
def rounding_to_the_wrong_parity(c):
    c.steps[-1:] = [{"rule": "parity-rounding", "premise": 0}, {"rule": "conclude", "fact": 1}]


@forgery(k6, "the parity check does not cancel")
def rounding_where_there_is_no_parity(c):
    c.steps[-1:] = [{"rule": "parity-rounding", "premise": 1}, {"rule": "conclude", "fact": 2}]


@forgery(k6, "less what it overloads pairs by")
def overloaded_pair(c):
    c.step("sum").update(multipliers=[4], bound=4)


@forgery(k6, "less what it overloads pairs by")
def load_that_wraps_around_64_bits(c):
    c.step("sum").update(multipliers=[2**62], bound=4)


@forgery(k6, "less what it overloads pairs by")
def mean_taken_over_no_group(c):
    c.step("sum")["group"] = 0


@forgery(k6, "less what it overloads pairs by")
def mean_that_hides_a_free_pair(c):
    c.step("sum").update(pairs=list(range(30)))


@forgery(k6, "the multipliers must be in range")
def negative_multiplier(c):
    c.step("sum")["multipliers"] = [-1]


@forgery(k6, "the divisor is out of range")
def division_by_zero(c):
    c.step("sum").update(divisor=0, multipliers=[0])


@forgery(k6, "refers to a fact that is not before it")
def fact_proves_itself(c):
    c.step("sum").update(premises=[1], multipliers=[1], bound=4)


@forgery(k6, "refers to a lemma that is not before it")
def lemma_proves_itself(c):
    c.step("minor").update(lemma=1, walks=complete(6))


@forgery(k6, "the fact is not about the objective")
def doubled_objective(c):
    c.step("sum").update(coefficients=2, multipliers=[6], bound=6)


@forgery(k6, "(group): an edge is mapped to a non-edge")
def false_automorphism(c):
    c.step("instance", 1)["edges"].pop()


@forgery(k6, "a symmetry's images must be distinct")
def symmetry_that_is_no_permutation(c):
    c.step("group")["generators"][0] = [0, 0, 2, 3, 4, 5]


@forgery(k6, "a symmetry does not keep the capacities")
def symmetry_of_the_graph_only(c):
    c.step("instance", 1)["capacities"] = [{"pairs": [0, 9], "max": 0}]


@forgery(k6, "(sum): a symmetry does not keep the assumptions")
def mean_over_a_branch(c):
    c.step("minor").update(rule="assume", pairs=[0], coefficients=1, bound=1)


@forgery(k6, "a walk takes a step that is no edge")
def minor_that_is_not_there(c):
    c.step("instance", 1)["edges"].pop(0)


@forgery(k6, "walks at one vertex of the minor do not meet")
def minor_that_falls_apart(c):
    c.step("minor")["walks"][0] = [0, 5]


@forgery(k6, "the walks of disjoint edges meet")
def minor_whose_walks_meet(c):
    c.step("minor")["walks"][::7] = [[0, 5, 1], [2, 5, 3]]


@forgery(k6, "less what it overloads pairs by")
def walk_that_goes_back_and_forth(c):
    c.step("minor")["walks"][0] = [0, 1] * 3


@forgery(k6, "a coefficient is too large")
def minor_that_overflows(c):
    c.steps[:3] = k5_lemma(objective=dict.fromkeys(K5_PAIRS, 2**39))
    c.step("minor")["walks"][::7] = [[0, 1] * 4096, [2, 3] * 4096]


@forgery(k6_in_one_step, "less what it overloads pairs by")
def copy_that_is_left_out(c):
    c.step("minors")["multipliers"][:2] = [0, 0]


@forgery(k6_in_one_step, "the multipliers")
def copy_taken_a_negative_number_of_times(c):
    c.step("minors")["multipliers"][0] = -1


@forgery(k6_in_one_step, "the copies")
def copy_with_a_walk_that_is_not_listed(c):
    c.step("minors")["copies"][3][5] = -1


@forgery(k6_in_one_step, "walks at one vertex of the minor do not meet")
def last_copy_that_falls_apart(c):
    c.step("minors")["copies"][0][5] = 14


@forgery(k6_in_one_step, "the walks of disjoint edges meet")
def one_copy_whose_walks_meet(c):
    c.step("minors")["walks"].append([0, 2, 1])
    c.step("minors")["copies"][0][0] = 15


@forgery(k6_in_one_step, "a coefficient is too large")
def copies_that_overflow(c):
    c.step("minors")["multipliers"] = [2**39] * 6


@forgery(by_sat, "must be proved from parity alone")
def minor_of_a_lemma_about_drawings(c):
    c.steps += lemma(instance(complete(6)), {"rule": "minor", "lemma": 0, "walks": complete(6)})


@forgery(k6, "must be proved from parity alone")
def minor_of_a_reduction(c):
    c.steps[3:3] = [c.steps[0], {"rule": "reduce", "parts": [{"lemma": 0, "vertices": [0, 1, 2, 3, 4]}]}]
    c.step("minor")["lemma"] = 1


@forgery(k6, "must be proved from parity alone")
def minor_bound_under_capacities(c):
    c.steps[:3] = k5_lemma(capacities=[(K5_PAIRS, 1)])


@forgery(k5, "the conclusion rests on an assumption")
def assumed_conclusion(c):
    c.step("parity-cut").update(rule="assume", bound=2)


@forgery(infeasible, "refers to a capacity that is not")
def invented_capacity(c):
    c.step("instance")["capacities"] = []


@forgery(infeasible, "the part's capacity 0 follows from none of the whole")
def tighter_capacity_in_the_lemma(c):
    c.head["instance"]["capacities"][0]["max"] = 1


@forgery(infeasible, "the part's capacity 0 follows from none of the whole")
def wider_capacity_in_the_lemma(c):
    del c.head["instance"]["capacities"][0]["pairs"][:2]


@forgery(k5, "a pair weighs more in the part than in the whole")
def free_pair_counted(c):
    c.head.update(instance=instance(complete(5), dict.fromkeys(K5_PAIRS[1:], 1)), upper=None)


@forgery(k5, "a pair weighs more in the part than in the whole")
def heavier_lemma(c):
    c.steps = k5_lemma(objective=dict.fromkeys(K5_PAIRS, 2))


@forgery(k6, "an edge is used twice")
def overlapping_parts(c):
    c.head.update(lower=6, upper=None, parts=c.head["parts"] * 2)


@forgery(subdivided, "an edge is used twice")
def bundle_of_one_path_twice(c):
    c.head["parts"][0]["paths"][1] *= 2


@forgery(subdivided, "a path is not connected")
def broken_path(c):
    c.head["parts"][0]["paths"][0] = [[10]]


@forgery(subdivided, "a path does not join the ends")
def path_that_stops_short(c):
    c.head["parts"][0]["paths"][0] = [[0]]


@forgery(subdivided, "a path meets a vertex or another edge's path")
def paths_that_meet(c):
    c.head["instance"]["edges"][12] = [5, 2]
    c.head["parts"][0]["paths"][:2] = [[[0, 10]], [[11, 12]]]


@forgery(subdivided, "a pair weighs more than its paths")
def bundles_too_thin(c):
    c.steps = k5_lemma(objective=dict.fromkeys(K5_PAIRS, 2))


@forgery(subdivided, "in a plain instance only")
def suppressed_vertex_under_capacities(c):
    c.head["instance"] = instance(c.head["instance"]["edges"][:11], capacities=[([(0, 7)], 0)])
    c.head["parts"][0]["paths"][0].pop()


@forgery(by_sat, "the gauge loses drawings")
def gauge_that_fixes_too_much(c):
    c.step("unsatisfiable")["gauge"].pop()


@forgery(by_sat, "the gauge loses drawings")
def gauge_that_forgets_rotations(c):
    # In a complete graph x decides the rotations, so take away the edges that tell.
    edges = [edge for edge in complete(6) if 0 in edge]
    c.steps[:3] = [{"rule": "instance", **instance(edges)}]
    c.step("unsatisfiable")["gauge"] = gauge(edges, 6, rotations=False)


@forgery(by_sat, "the vertices on the circle must be distinct")
def two_vertices_in_one_place(c):
    c.step("unsatisfiable")["circle"][0] = 1


@forgery(by_sat, "ends before a contradiction")
def cut_off_proof(c):
    proof = c.proofs["proofs/0.drat"]
    c.proofs["proofs/0.drat"] = proof[: proof.index(0, len(proof) // 10) + 1]


@forgery(by_sat, "a clause of the clausal proof does not follow")
def proof_by_assertion(c):
    c.proofs["proofs/0.drat"] = b"a\0"


@forgery(by_sat, "the clausal proof")
def proof_of_another_graph(c):
    c.proofs = by_sat(5, 0).proofs


@forgery(by_sat, "the clausal proof")
def proof_of_a_lower_threshold(c):
    c.step("assume")["bound"] = -3
    c.head["lower"] = 4


@forgery(by_sat, "the limit is not on the counted pairs")
def counter_on_other_pairs(c):
    c.step("assume")["pairs"].pop()


@forgery(by_sat, "the limit is not on the counted pairs")
def lower_limit_counted_as_upper(c):
    c.step("assume").update(coefficients=1, bound=2)


@forgery(by_sat, "the counted pairs must be distinct")
def pair_counted_twice(c):
    c.step("unsatisfiable")["counters"][0]["groups"][0].append(44)


@forgery(by_sat, "a limit is not on the pairs counted so far")
def prefix_limit_on_fewer_pairs(c):
    c.steps.insert(2, {"rule": "assume", "pairs": [0], "coefficients": -1, "bound": 0})
    c.step("unsatisfiable")["counters"][0]["limits"][0] = 1


@forgery(by_sat, "a cut is not a clause")
def weak_fact_as_a_clause(c):
    c.steps.insert(2, {"rule": "assume", **everything(complete(6), 1, 0)})
    c.step("unsatisfiable")["cuts"] = [1]


@forgery(by_sat, "(unsatisfiable): a symmetry does not keep the assumptions")
def lex_leader_within_a_branch(c):
    c.steps.insert(2, {"rule": "assume", "pairs": [0], "coefficients": 1, "bound": 1})
    c.step("unsatisfiable")["cuts"] = [1]


@forgery(by_sat, "not a subdivision of K5 or K3,3")
def kuratowski_clause_of_a_planar_graph(c):
    c.step("unsatisfiable")["refinements"][-1]["paths"].pop()


@forgery(by_sat, "not a subdivision of K5 or K3,3")
def kuratowski_clause_of_a_prism(c):
    prism = [[0, 1], [1, 2], [0, 2], [3, 4], [4, 5], [3, 5], [0, 3], [1, 4], [2, 5]]
    c.step("unsatisfiable")["refinements"][-1]["paths"] = [[[complete(6).index(e), 0]] for e in prism]


@forgery(by_sat, "not a subdivision of K5 or K3,3")
def kuratowski_paths_that_meet(c):
    c.step("unsatisfiable")["refinements"][-1]["paths"][::7] = [[[4, 0], [8, 0]], [[11, 0], [13, 0]]]


@forgery(by_sat, "refinement 3: only one edge of a crossing lists it")
def kuratowski_crossing_not_assumed(c):
    c.step("unsatisfiable")["refinements"][-1]["orders"] = [[14, [0]]]


@forgery(by_sat, "an edge is ordered twice")
def edge_before_itself(c):
    c.step("unsatisfiable")["refinements"][1] = [0, 9]


@forgery(by_sat, "what is refuted is not an assumption")
def true_fact_refuted(c):
    c.step("refute")["assumption"] = 1


@forgery(by_sat, "the refutation ends in no contradiction")
def refuted_by_nothing(c):
    c.step("refute")["contradiction"] = 0


@forgery(by_sat, "the conclusion rests on an assumption")
def contradiction_under_an_assumption(c):
    c.step("conclude")["fact"] = 1
    c.head["lower"] = None


@pytest.mark.parametrize(("base", "alter", "reason"), FORGERIES)
def test_a_false_certificate_is_rejected(base, alter, reason, tmp_path):
    certificate = base()
    alter(certificate)
    verdict = certificate.check(tmp_path)
    assert not verdict
    assert verdict.statement is verdict.claim is None
    assert reason in verdict.error
