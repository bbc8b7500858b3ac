"""From a drawing, which says only which edges cross and in what order, to coordinates.

A point is a complex number x + iy, with y up. The unit of length is a typical short edge, until `compose`
scales the layout to the page. Nothing depends on the clock, so a drawing always gets the same layout.

A layout is found in three steps, none of which changes a crossing.

1. `plane` puts a node on each crossing, embeds this planar graph, and proposes outer faces.
2. `start` gives it first coordinates, which are correct but ugly. Together they are a `sketch`.
3. `relax` improves the sketch, by minimising the function that `energy` and `terms` define.

`graph` does this for one graph. It first tries for `straight` edges, with `annealing` and `symmetry`, and in
the end has `arrange` turn the components upright. For families, `seam` and `boxes` lay out the repeating
blocks of a `strip` or a `ring`, and `axes` lays out a join.

On the page, `curves` smooths the edges, `geometry` counts their crossings, and `labels` places the names.
`tuning` has the weights of the energy, and says how much work each step gets.
"""
