"""Upper bounds: the search for good drawings with few crossings.

`plane` holds a drawing that can be edited. In its `dual` graph, `routing` finds a cheap route for an edge,
and `stars` a cheap face for a vertex. `insertion` makes moves of those, and `restarts` runs the moves from
many starts. Nothing here is trusted: each drawing is tested for planarity before it counts.
"""
