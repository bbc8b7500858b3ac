"""Independent judges for the tests. Nothing here uses satcr's code."""

from itertools import combinations, permutations, product

import networkx as nx


def disjoint_pairs(edges):
    return [(e, f) for e, f in combinations(range(len(edges)), 2) if not set(edges[e]) & set(edges[f])]


def is_good_drawing(edges, crossings):
    """By networkx, with a wheel on each crossing so that edges which only touch do not pass."""
    graph = nx.Graph()
    for e, (u, v) in enumerate(edges):
        if len(set(crossings[e])) != len(crossings[e]):
            return False
        path = [("vertex", u), ("edge", e)]
        for f in crossings[e]:
            if e not in crossings[f] or {u, v} & set(edges[f]):
                return False
            path += [("in", e, f), ("crossing", min(e, f), max(e, f)), ("out", e, f)]
            nx.add_cycle(graph, [("in", e, f), ("in", f, e), ("out", e, f), ("out", f, e)])
        nx.add_path(graph, [*path, ("vertex", v)])
    return nx.check_planarity(graph)[0]


def can_be_drawn(edges, chosen):
    """Whether some good drawing has no crossings but among the chosen pairs."""
    met = [[f for pair in chosen if e in pair for f in pair if f != e] for e in range(len(edges))]
    for orders in product(*map(permutations, met)):
        graph = nx.Graph()
        for e, (u, v) in enumerate(edges):
            nx.add_path(graph, [u, *(frozenset((e, f)) for f in orders[e]), v])
        if nx.check_planarity(graph)[0]:
            return True
    return False


def brute_force(edges, weights, capacities, allowed):
    """The least weight of a feasible drawing whose crossings are among `allowed`, or None."""
    subsets = [set(chosen) for size in range(len(allowed) + 1) for chosen in combinations(allowed, size)]
    feasible = [s for s in subsets if all(len(s & set(pairs)) <= most for pairs, most in capacities)]
    for chosen in sorted(feasible, key=lambda s: sum(weights.get(pair, 0) for pair in s)):
        if can_be_drawn(edges, chosen):
            return sum(weights.get(pair, 0) for pair in chosen)
    return None
