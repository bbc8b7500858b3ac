"""The names that `--format` takes. Imports nothing, as `--help` lists them."""

GRAPH6 = ("graph6", "sparse6")
CODES = ("planar_code", "multicode", "shortcode")
TABLES = ("edgelist", "csv", "matrix", "adjlist", "metis", "lad", "sif")
LISTINGS = ("dimacs", "pace", "showg", "plantri", "genreg", "planarity", "tgf", "rome", "pajek", "leda")
MARKUP = ("graphml", "gexf", "gml", "dot", "json", "instance")
PASTED = ("python", "sage", "mathematica", "maple", "gap", "magma")

FORMATS = (*GRAPH6, *CODES, *TABLES, *LISTINGS, *MARKUP, *PASTED)
