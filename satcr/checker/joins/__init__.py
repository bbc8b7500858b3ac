"""The kinds `join` and `star-product`: bounds on cr(G + nK1) and on cr(G □ Sn). No other kind needs them.

docs/joins-proof.md proves the lemmas and theorems that these rules cite (trusted fact 11), and
docs/joins-certificates.md names the fields.

    model       configurations, which stand for drawings of G + nK1: the types of stars, and the cases
    rooted      the lower bound on joins: no case holds a least counterexample
    products    the lower bounds on G □ Sn
    plans       the upper bound
    statement   how these add up to the statement
"""
