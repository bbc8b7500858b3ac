"""The reports of a census, which proves the formula of one family for each of many graphs.

`census` writes all three from the lines of `results.jsonl`. `rows` reads a line, `page` makes the HTML page,
and `tables` the spreadsheet and the LaTeX table.
"""
