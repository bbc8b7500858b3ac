"""A whole kind of family, to copy from: n disjoint copies of G, with cr(nG) = n · cr(G).

In earnest, this folder would stand in `satcr/families/`, and `checker_part.py` in `satcr/checker/`.
`test_example_kind.py` plugs both in from here.
"""
