"""Pictures and reports.

A drawing says only which edges cross, and in what order. `subjects` and `families` choose what to show,
`layout` finds coordinates, `compose` makes a `picture` of those and counts its crossings, and `writers`
put that in a file. `reports` are the page and the tables of a census.
"""
