"""Certificates as plain JSON, written by hand from docs/certificate-format.md, for tests to alter."""

import copy
import json
import math
import zipfile
from dataclasses import dataclass, field
from functools import cache
from itertools import combinations

import numpy as np
from folders import RELEASED
from oracles import disjoint_pairs
from pysat.solvers import Solver

from satcr.certificate.clausal import binary_chunks
from satcr.certificate.records import drawing_record
from satcr.checker.facts import Derivation
from satcr.checker.problem import read_problem
from satcr.checker.reading import Budget
from satcr.checker.sat.encoding import build
from satcr.checker.verify import check
from satcr.model.proof import ClausalProof

VERSION_1 = RELEASED / "version1" / "certificates"


@dataclass
class Draft:
    head: dict
    steps: list
    proofs: dict = field(default_factory=dict)

    @classmethod
    def load(cls, path):
        with zipfile.ZipFile(path) as archive:
            return cls(
                json.loads(archive.read("certificate.json")),
                [json.loads(line) for line in archive.read("steps.jsonl").splitlines()],
                {name: archive.read(name) for name in archive.namelist() if name.startswith("proofs/")},
            )

    def members(self):
        lines = "".join(json.dumps(step) + "\n" for step in self.steps)
        return {"certificate.json": json.dumps(self.head), "steps.jsonl": lines, **self.proofs}

    def check(self, folder, **options):
        return check(zipped(folder, self.members()), **options)

    def step(self, rule, which=0):
        return [step for step in self.steps if step["rule"] == rule][which]


def zipped(folder, members, method=zipfile.ZIP_STORED):
    path = folder / "certificate.zip"
    with zipfile.ZipFile(path, "w", method) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return path


def binary(text, format="drat"):
    return b"".join(binary_chunks(ClausalProof(format, text.encode())))


def complete(n):
    return [list(edge) for edge in combinations(range(n), 2)]


def instance(edges, objective=None, capacities=()):
    """`objective` maps pairs to weights, and a capacity is (pairs, max)."""
    return {
        "vertices": max(map(max, edges)) + 1,
        "edges": edges,
        "objective": objective and {"pairs": _flat(objective), "weights": list(objective.values())},
        "capacities": [{"pairs": _flat(pairs), "max": most} for pairs, most in capacities],
    }


def _flat(pairs):
    return [e for pair in pairs for e in pair]


def everything(edges, coefficient, bound):
    return {"pairs": list(range(len(disjoint_pairs(edges)))), "coefficients": coefficient, "bound": bound}


def lemma(problem, *facts):
    last = sum(fact["rule"] != "group" for fact in facts) - 1
    return [{"rule": "instance", **copy.deepcopy(problem)}, *facts, {"rule": "conclude", "fact": last}]


def solution(problem, lower, steps, crossings=None, parts=None):
    n, last = problem["vertices"], sum(step["rule"] == "instance" for step in steps) - 1
    head = {
        "format": "satcr-certificate",
        "version": 1,
        "kind": "solve",
        "instance": problem,
        "lower": lower,
        "upper": crossings and sum(map(len, crossings)) // 2,
        "drawing": crossings and drawing_record(n, problem["edges"], crossings),
        "parts": parts or [{"lemma": last, "vertices": list(range(n))}],
    }
    return Draft(json.loads(json.dumps(head)), steps)


def crossing(edges, *pairs):
    """Crossing lists where no edge is crossed twice. A pair is two edges, by their ends."""
    numbered = [[edges.index(list(edge)) for edge in pair] for pair in pairs]
    return [[sum(pair) - e for pair in numbered if e in pair] for e in range(len(edges))]


def k5_lemma(**options):
    return lemma(instance(complete(5), **options), {"rule": "parity-cut", **everything(complete(5), 1, 1)})


def k5():
    """cr(K5) = 1, as all its pairs are an odd parity check."""
    return solution(instance(complete(5)), 1, k5_lemma(), crossing(complete(5), [(0, 1), (2, 3)]))


def k6():
    """cr(K6) = 3: it has six K5, and each pair lies in two."""
    edges = complete(6)
    steps = k5_lemma() + lemma(
        instance(edges),
        {"rule": "minor", "lemma": 0, "walks": complete(5)},
        {"rule": "group", "generators": [[1, 0, 2, 3, 4, 5], [1, 2, 3, 4, 5, 0]]},
        {
            "rule": "sum",
            **everything(edges, 1, 3),
            "premises": [0],
            "multipliers": [3],
            "divisor": 1,
            "group": 1,
        },
    )
    crossings = crossing(edges, [(0, 4), (1, 3)], [(1, 5), (2, 4)], [(0, 5), (2, 3)])
    return solution(instance(edges), 3, steps, crossings)


def k6_in_one_step():
    """As `k6`, with the six K5 listed."""
    certificate, edges = k6(), [tuple(edge) for edge in complete(6)]
    copies = [[edges.index((five[u], five[v])) for five in combinations(range(6), 5)] for u, v in complete(5)]
    certificate.step("minor").update(rule="minors", walks=complete(6), copies=copies, multipliers=[1] * 6)
    certificate.step("sum").update(multipliers=[1], divisor=2, group=0)
    return certificate


def infeasible():
    """K5 with no crossing allowed."""
    problem = instance(complete(5), capacities=[(disjoint_pairs(complete(5)), 0)])
    nothing = {"pairs": [], "coefficients": [], "bound": 1}
    steps = lemma(
        problem,
        {"rule": "parity-cut", **everything(complete(5), 1, 1)},
        {"rule": "capacity", "number": 0},
        {"rule": "sum", **nothing, "premises": [0, 1], "multipliers": [1, 1], "divisor": 1, "group": 0},
    )
    return solution(problem, None, steps)


def subdivided():
    """K5 with its edge 0-1 led through a vertex 5, twice over."""
    edges = [[0, 5], *complete(5)[1:], [5, 1], [0, 5], [5, 1]]
    paths = [[[0, 10], [11, 12]], *([[e]] for e in range(1, 10))]
    parts = [{"lemma": 0, "vertices": [0, 1, 2, 3, 4], "paths": paths}]
    return solution(instance(edges), 1, k5_lemma(), crossing(edges, [(0, 2), (3, 4)]), parts)


def by_sat(n=6, most=2):
    """cr(Kn) > most, by a SAT step with every family of clauses."""
    return copy.deepcopy(_by_sat(n, most))


@cache
def _by_sat(n, most):
    edges = complete(n)
    pairs = everything(edges, 1, 0)["pairs"]
    k5_paths = [[[edges.index(edge), 0]] for edge in complete(5)]
    steps = lemma(
        instance(edges),
        {"rule": "assume", **everything(edges, -1, -most)},
        {"rule": "group", "generators": [[*range(v), v + 1, v, *range(v + 2, n)] for v in range(n - 1)]},
        {
            "rule": "unsatisfiable",
            "circle": list(range(n)),
            "gauge": gauge(edges, n, rotations=True),
            "rotations": True,
            "counters": [{"groups": [pairs[:9], pairs[9:]], "limits": [None, 0], "binary": False}],
            "cuts": [],
            "group": 1,
            "lex_order": pairs,
            "refinements": [[0, 9], [0, 8], [0, 7], {"orders": [], "paths": k5_paths}],
            "proof": "proofs/0.drat",
        },
        {"rule": "refute", "assumption": 0, "contradiction": 1},
    )
    draft = solution(instance(edges), most + 1, steps)
    derivation = Derivation(read_problem(steps[0]), [], Budget(math.inf, ""), None)
    for step in steps[1:3]:
        derivation.add(step["rule"], step)
    formula = build(derivation, steps[3], Budget(math.inf, ""))
    with Solver(name="cadical195", bootstrap_with=clauses_of(formula.literals), with_proof=True) as solver:
        assert not solver.solve()
        draft.proofs["proofs/0.drat"] = binary("\n".join(solver.get_proof()))
    return draft


def gauge(edges, n, rotations):
    """A basis of the pulls, by elimination on bit masks."""
    rows = [[(e, v) for v in edges[f]] + [(f, v) for v in edges[e]] for e, f in disjoint_pairs(edges)]
    for v in range(n) if rotations else ():
        for triple in combinations([e for e, edge in enumerate(edges) if v in edge], 3):
            rows.append([(e, sum(edges[f]) - v) for e in triple for f in triple if e != f])
    basis, kept = [], []
    for e in reversed(range(len(edges))):
        for v in reversed(range(n)):
            column = sum(1 << i for i, row in enumerate(rows) if (e, v) in row)
            for other in basis:
                column = min(column, column ^ other)
            if column:
                basis.append(column)
                kept.append([e, v])
    return kept[::-1]


def clauses_of(literals):
    flat = np.array(literals)
    return [clause[:-1].tolist() for clause in np.split(flat, np.flatnonzero(flat == 0) + 1)[:-1]]
