"""Formulas for strips and rings: the graphs that repeat one tile, in a row or round a circle.

docs/periodic-theorems.md proves what is trusted here, and its lemmas are cited by their numbers. Read:

    tile        the tile, and the member of the family at n
    pieces      the upper bound: drawings of a few copies, glued in rows
    terms       the three kinds of inequality on the crossings of a member
    argument    how inequalities add up to a lower bound, for all n of one residue
    statement   the whole certificate
"""
