"""The proof in docs/tori.md, rebuilt from its text in integers. Nothing here uses satcr's code.

Coordinates are doubled, so that the midpoint of an edge is a pair of integers with exactly one of them odd.
"""

from collections import Counter
from itertools import combinations, pairwise, product

import networkx as nx
import pytest
from oracles import is_good_drawing

SIGNS = list(product((1, -1), repeat=2))


def subdivision(m, n, k):
    """The nine paths of S_k, as lists of vertices."""
    a, b, c, d, p, q = (0, 0), (1, 0), (1, 1), (0, 1), (-k, 0), (0, -k)
    corners = {
        "ab": [a, b],
        "cd": [c, d],
        "ad": [a, d],
        "cb": [c, b],
        "Pb": [(n - k, 0), b],
        "Pd": [p, (-k, 1), d],
        "aQ": [a, q],
        "cQ": [c, (1, m - k), (0, m - k)],
        "PQ": [p, (-k, -k), q],
    }
    paths = {}
    for name, points in corners.items():
        path = paths[name] = [points[0]]
        for x, y in points[1:]:
            while (here := path[-1]) != (x, y):
                path.append(
                    (here[0] + (x > here[0]) - (x < here[0]), here[1] + (y > here[1]) - (y < here[1]))
                )
    return paths


def opposed(m, n, k):
    edges = {
        name: [(u[0] + v[0], u[1] + v[1]) for u, v in pairwise(path)]
        for name, path in subdivision(m, n, k).items()
    }
    return [
        pair for p, q in combinations(edges, 2) if not set(p) & set(q) for pair in product(edges[p], edges[q])
    ]


def used(m):
    """The k of each t in T."""
    return [(abs(t) - 1) // 2 for t in range(1 - m, m + 1) if t % 2 and abs(t) > 1]


def kind(m, n, letter, x, y):
    """A, B or C at (x, y), which is even in each variable."""
    return letter, min(x % (2 * n), -x % (2 * n)), min(y % (2 * m), -y % (2 * m))


def right_side(m, n, k):
    """Of inequality (1), as the coefficient of each value of A, B and C."""
    letters = {(1, 1): "B", (0, 0): "C"}
    return Counter(
        kind(m, n, letters.get((e[0] % 2, f[0] % 2), "A"), e[0] - f[0], e[1] - f[1])
        for e, f in opposed(m, n, k)
    )


def total(m, n, letter, xs, ys):
    return Counter(kind(m, n, letter, x, y) for x in xs for y in ys)


def everywhere(m, n, letter):
    first = letter == "A"
    return total(m, n, letter, range(first, 2 * n, 2), range(first, 2 * m, 2))


def times(counter, factor):
    return Counter({key: factor * count for key, count in counter.items()})


def adds_up(m, n):
    """Whether the sum of (1) over T is at most m(α + β + γ), term by term."""
    loads = sum((right_side(m, n, k) for k in used(m)), Counter())
    doubled = times(everywhere(m, n, "A"), 2) + everywhere(m, n, "B") + everywhere(m, n, "C")
    return times(loads, 2) <= times(doubled, m)


SIZES = [(m, n) for m in range(3, 17) for n in (m, m + 1, m + 2, 2 * m + 1)] + [(29, 30), (30, 30)]


def test_each_s_k_is_a_subdivision_of_k33_in_the_torus():
    for m, n in SIZES:
        for k in set(used(m)):
            named = {"a": (0, 0), "b": (1, 0), "c": (1, 1), "d": (0, 1), "P": (n - k, 0), "Q": (0, m - k)}
            paths = {name: [(x % n, y % m) for x, y in path] for name, path in subdivision(m, n, k).items()}
            assert set(paths) == {u + v for u in "acP" for v in "bdQ"}
            assert all((path[0], path[-1]) == (named[u], named[v]) for (u, v), path in paths.items())
            vertices = [*named.values(), *(v for path in paths.values() for v in path[1:-1])]
            assert len(set(vertices)) == len(vertices)
            for path in subdivision(m, n, k).values():
                assert all(abs(u[0] - v[0]) + abs(u[1] - v[1]) == 1 for u, v in pairwise(path))


def test_the_lemma_holds_term_by_term():
    for m, n in SIZES:
        for k in set(used(m)):
            u = 2 * k + 1
            inner = range(2 - u, u, 2)
            hook = total(m, n, "A", [u], [u, *inner]) + total(m, n, "A", inner, [u])
            bound = everywhere(m, n, "A") + times(hook, 2)
            for j in (1, k, k + 1):
                bound += total(m, n, "B", range(0, 2 * n, 2), [2 * j])
                bound += total(m, n, "C", [2 * j], range(0, 2 * m, 2))
            assert right_side(m, n, k) <= bound


def test_the_inequalities_add_up_to_the_theorem():
    assert all(len(used(m)) == m - 2 and adds_up(m, n) for m, n in SIZES)


def test_they_do_not_where_the_formula_is_false():
    """With n < m the crossing number is at most (n − 2)m, which is less."""
    assert not any(adds_up(m, n) for m in range(4, 13) for n in range(m // 2 + 2, m))


@pytest.mark.parametrize(("m", "n"), [(3, 3), (3, 5), (4, 4), (5, 5), (5, 6), (6, 7), (8, 8), (9, 10)])
def test_no_pair_is_opposed_in_more_than_4m_of_the_images(m, n):
    """The same without averaging: each of the 4mn(m − 2) images has a crossing on an opposed pair."""
    loads = Counter()
    for k in used(m):
        pairs = opposed(m, n, k)
        for (s, t), i, j in product(SIGNS, range(n), range(m)):
            loads.update(
                frozenset(((s * x + 2 * i) % (2 * n), (t * y + 2 * j) % (2 * m)) for x, y in pair)
                for pair in pairs
            )
    assert max(loads.values()) == 4 * m


@pytest.mark.parametrize(("m", "n"), [(3, 3), (4, 6), (7, 7)])
def test_the_concentric_drawing_meets_the_bound(m, n):
    rows = {(x, y): ((x, y), ((x + 1) % n, y)) for x in range(n) for y in range(m)}
    edges = [*rows.values(), *(((x, y), (x, (y + 1) % m)) for x in range(n) for y in range(m))]
    crossings = [[] for _ in edges]
    for x, y in product(range(n), range(m - 2, 0, -1)):
        closing, row = edges.index(((x, m - 1), (x, 0))), edges.index(rows[x, y])
        crossings[closing].append(row)
        crossings[row].append(closing)
    assert nx.utils.graphs_equal(nx.Graph(edges), nx.grid_2d_graph(n, m, periodic=True))
    assert is_good_drawing(edges, crossings)
    assert sum(map(len, crossings)) == 2 * (m - 2) * n
