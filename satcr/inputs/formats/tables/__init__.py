"""Rows of names and numbers. They have no keywords, so only their shape tells what they mean.

A text becomes a `table` by the rules in `cells` and `comments`, and a `workbook` is one already. Each of
`edge_list`, `matrix`, `metis`, `lad`, `neighbour_rows` and `colon_lists` then tries to read it.

An edge list fits almost any table, so it needs the most care. `header` and `counts` take off what stands
above the edges, `vertices` judges the names, and `collapse` and `lookalikes` refuse other kinds of table.
"""
