"""Formulas for all n: what the families share, and a folder for each kind of family.

A *family* is a graph for each n, such as K4 □ Cn, and those graphs are its *members*. Families that one
method can prove are of one *kind* (`kind.py`), and `registry.py` lists the kinds. `notation.py` finds the
kind of what a user wrote, `driver.py` runs that kind's prover, and the outcome is a `FamilyResult`
(`result.py`), whose bounds are `Formula`s (`formula.py`).
"""
