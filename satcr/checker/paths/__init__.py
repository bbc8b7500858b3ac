"""The kind `prove`: cr(G □ Pn) = an − b, where the path Pn has n edges. No other certificate needs it.

product     G □ Pn, its bands and its a-restricted drawings
tiles       the upper bound
theorems    the lower bound: Theorems 1 and 2 of Asiri et al. (arXiv 2409.06755), and weighted windows
statement   how these add up to the statement
"""
