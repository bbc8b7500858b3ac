"""The graphs that take numbers, such as Kn and GP(n, k). Vertices are 0, 1, …."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import accumulate, combinations, pairwise, permutations, product
from math import comb, gcd, isqrt

from satcr.inputs import limits
from satcr.inputs.constructions.plan import Plan, need, simple_graph
from satcr.model.instance import Edge


def _plan(n: int, m: int, edges: Callable[[], Iterable[Edge]], degree: int = 0, parts: int = 1) -> Plan:
    """`parts` is the number of components, or more."""
    return Plan(n, m, lambda: simple_graph(n, edges()), degree, n // max(parts, 1) if m else 0)


def complete(*parts: int) -> Plan:
    """Kn, or with several parts the complete multipartite graph."""
    n = sum(parts)
    if len(parts) == 1:
        return _plan(n, comb(n, 2), lambda: combinations(range(n), 2))
    blocks = list(pairwise(accumulate(parts, initial=0)))
    m = (n * n - sum(size * size for size in parts)) // 2
    degree = n - min(filter(None, parts), default=0)
    return _plan(n, m, lambda: ((u, v) for a, b in blocks for u in range(a, b) for v in range(b, n)), degree)


def empty(n: int) -> Plan:
    return _plan(n, 0, tuple)


def path(n: int) -> Plan:
    return _plan(n + 1, n, lambda: pairwise(range(n + 1)))


def cycle(n: int) -> Plan:
    need(n >= 3, "a cycle has at least 3 edges")
    return circulant(n, 1)


def star(n: int) -> Plan:
    return complete(1, n)


def wheel(n: int) -> Plan:
    """The hub 0 and a rim of n vertices."""
    need(n >= 3, "a wheel has at least 3 spokes")
    return _plan(n + 1, 2 * n, lambda: (e for v in range(1, n + 1) for e in ((0, v), (v, v % n + 1))), n)


def hypercube(d: int) -> Plan:
    n = 2 ** min(d, 64)
    return _plan(n, n * d // 2, lambda: ((v, v ^ 1 << i) for v in range(n) for i in range(d)))


def generalized_petersen(n: int, k: int) -> Plan:
    """An outer cycle on 0 to n − 1, spokes, and inner edges that each skip to the k-th next vertex."""
    need(n >= 3 and 0 < k < n, "GPn,k needs n ≥ 3 and 0 < k < n")

    def edges() -> Iterable[Edge]:
        for v in range(n):
            yield from ((v, (v + 1) % n), (v, n + v), (n + v, n + (v + k) % n))

    return _plan(2 * n, 2 * n + (k if 2 * k == n else n), edges)


def circulant(n: int, *jumps: int) -> Plan:
    need(bool(jumps) and all(0 < j < n for j in jumps), "a circulant Cin(a,b,…) needs jumps from 1 to n − 1")
    steps = {min(j, n - j) for j in jumps}
    m = sum(j if 2 * j == n else n for j in steps)
    return _plan(n, m, lambda: ((v, (v + j) % n) for v in range(n) for j in steps), parts=gcd(n, *steps))


def moebius_ladder(n: int) -> Plan:
    need(n >= 4 and n % 2 == 0, "the Möbius ladder Mn has n vertices, an even number from 4")
    return circulant(n, 1, n // 2)


def sunlet(n: int) -> Plan:
    need(n >= 3, "a cycle has at least 3 edges")
    return _plan(2 * n, 2 * n, lambda: (e for v in range(n) for e in ((v, (v + 1) % n), (v, n + v))))


def flower_snark(n: int) -> Plan:
    """n claws. One leaf of each lies on a cycle of length n, and the other two on one of length 2n."""
    need(n >= 3, "the flower snark Jn needs n ≥ 3")

    def edges() -> Iterable[Edge]:
        for v in range(n):
            yield from ((v, n + v), (v, 2 * n + v), (v, 3 * n + v), (n + v, n + (v + 1) % n))
        yield from ((2 * n + v, 2 * n + (v + 1) % (2 * n)) for v in range(2 * n))

    return _plan(4 * n, 6 * n, edges)


def crown(n: int) -> Plan:
    """Kn,n less a perfect matching."""
    parts = 1 if n > 2 else 2
    return _plan(2 * n, n * (n - 1), lambda: ((u, n + v) for u, v in permutations(range(n), 2)), parts=parts)


def lcf(repeats: int, *shifts: int) -> Plan:
    """A cycle, with a chord from each vertex to the one that is its shift further on."""
    period, n = len(shifts), len(shifts) * repeats
    need(n >= 3, "an LCF code needs at least 3 vertices")
    need(all(1 < s % n < n - 1 for s in shifts), f"on {n} vertices, a shift of 0 or ±1 makes no chord")
    both_ends = sum((s + shifts[(v + s) % period]) % n == 0 for v, s in enumerate(shifts))
    m = 2 * n - both_ends * repeats // 2
    return _plan(n, m, lambda: ((v, (v + s) % n) for v in range(n) for s in (1, shifts[v % period])))


def kneser(n: int, k: int) -> Plan:
    """The sets of k among n things, joined where disjoint."""
    need(0 < 2 * k <= n, "Kneser(n,k) needs 0 < 2k ≤ n")
    limits.check_size(max(n, 2 ** min(k, 64)), 0)

    def edges() -> Iterable[Edge]:
        number = {chosen: i for i, chosen in enumerate(combinations(range(n), k))}
        for chosen, i in number.items():
            yield from ((i, number[other]) for other in combinations(sorted({*range(n)} - {*chosen}), k))

    return _plan(comb(n, k), comb(n, k) * comb(n - k, k) // 2, edges, parts=1 if n > 2 * k else comb(n, k))


def paley(q: int) -> Plan:
    """The field of q elements, joined where the difference is a square."""
    limits.check_size(q, q * (q - 1) // 4)
    p = next((p for p in range(2, isqrt(q) + 1) if q % p == 0), q)
    k = next((k for k in range(1, 12) if p**k == q), 0)
    need(
        q > 1 and k > 0 and q % 4 == 1,
        "a Paley graph needs a prime power that is 1 modulo 4, such as 9 or 13",
    )

    def edges() -> Iterable[Edge]:
        number = {element: i for i, element in enumerate(product(range(p), repeat=k))}
        for (element, i), square in product(number.items(), _powers_of_a_generator(p, k)[::2]):
            yield i, number[tuple((a + b) % p for a, b in zip(element, square, strict=True))]

    return _plan(q, q * (q - 1) // 4, edges)


def _powers_of_a_generator(p: int, k: int) -> list[tuple[int, ...]]:
    """1, x, x², … in the field of p^k elements: the first rule for x^k under which they are all different."""
    for rule in product(range(1, p), *[range(p)] * (k - 1)):
        powers = [(1,) + (0,) * (k - 1)]
        while len(powers) == 1 or powers[-1] != powers[0]:
            *low, top = powers[-1]
            powers.append(tuple((a + top * r) % p for a, r in zip((0, *low), rule, strict=True)))
        if len(powers) == p**k:
            return powers[:-1]
    raise AssertionError("every finite field has a generator")


def _board(rows: int, columns: int, moves: Iterable[tuple[int, int]], parts: int = 1) -> Plan:
    """The squares, row by row. Each move is given in one of its two directions."""
    limits.check_size(rows * columns, 0)
    possible, m = [], 0
    for down, right in moves:
        if down < rows and abs(right) < columns:
            possible.append((down, right))
            m += (rows - down) * (columns - abs(right))
            limits.check_size(0, m)

    def edges() -> Iterable[Edge]:
        for down, right in possible:
            for row, column in product(range(rows - down), range(max(0, -right), columns - max(0, right))):
                yield row * columns + column, (row + down) * columns + column + right

    return _plan(rows * columns, m, edges, parts=parts)


def _slides(rows: int, columns: int, *directions: tuple[int, int]) -> Plan:
    far = max(rows, columns) if rows and columns else 0
    return _board(rows, columns, ((i * down, i * right) for i in range(1, far) for down, right in directions))


def king(rows: int, columns: int) -> Plan:
    return _board(rows, columns, ((0, 1), (1, 0), (1, 1), (1, -1)))


def knight(rows: int, columns: int) -> Plan:
    return _board(rows, columns, ((1, 2), (1, -2), (2, 1), (2, -1)), parts=1 if min(rows, columns) > 3 else 4)


def rook(rows: int, columns: int) -> Plan:
    return _slides(rows, columns, (0, 1), (1, 0))


def queen(rows: int, columns: int) -> Plan:
    return _slides(rows, columns, (0, 1), (1, 0), (1, 1), (1, -1))
