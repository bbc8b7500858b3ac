"""Pictures and reports.

A drawing says only which edges cross, and in what order. `plane` embeds it, `start` gives it coordinates,
`relax` improves them without moving anything across an edge, and `layout` keeps the best of a few such
attempts (`strip` does the same for tiles). `curves` smooths the edges and counts their crossings,
`picture` puts it all on a page, and `svg`, `tikz` and `plot` write that page.
"""
