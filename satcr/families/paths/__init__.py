"""Formulas cr(G □ Pn) = an − b, by the method of Asiri et al. (arXiv 2409.06755) and by weighted windows.

G □ Pn is a strip, and its upper bound is found and glued by `families.periodic`. Its lower bound is an
induction that has its own search, which is what this package is for.

    prover                  the order of the work
    tiles, tile_search      the pieces of the strip, in the paper's form
    windows, forces         the paper's bands, restricted drawings and forces; `satcr forces`
    theorems                the paper's Theorems 1 and 2; `--method paper`
    weighted, weights, weight_search    weighted windows, which the default method adds
    questions, lemmas       "is this optimum at least k?", answered from subgraphs where that is possible
    small                   single n
    proof, explanation, certificate, results    what comes out

Why the lower bound is not that of the strip prover, which gets its weights from a linear program over cuts
and uses only lemmas that rest on parity. As it is, that prover leaves the dense graph Fs\\vw one short of its
constant. Giving its front window to the full solver, under the restriction, mends that. Then 55 graphs that
borrow no lemma from a subgraph take 1.35 times as long as they do here. But for Fl{?W its cuts reach only the
slope 6.94 of 7, and its search for whole weights, even under the restriction, gets no further in 150 s. The
only proof known of that row comes from `weighted`, which chooses the weights of the middle and of the front
together, and can itself take several minutes there. Its weights are also simple enough to print: most graphs
get halves, from one table.
"""
