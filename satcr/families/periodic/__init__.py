"""Formulas for strips and rings: the graphs that repeat one tile, in a row or round a circle.

docs/periodic.md describes the method, and docs/periodic-theorems.md proves it. Start with `prover`.

    the family       tile, and family or tile_file for what the user wrote
    upper bound      upper searches for pieces; rows picks the best; slicing and gluing take apart and join
    lower bound      lower directs the search for an argument, and cases keeps what is proved
      the slope      windows get weights from program, on classes, raised by cutting, or from weight_search
      constants      splitting, with the counts of lattice; deletions
      exactness      exact and rational turn the floats of the program into integers
    single n         small
    what comes out   proof, explanation

`families.paths` takes its upper bound for G □ Pn from here.
"""
