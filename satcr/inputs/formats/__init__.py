"""Reading graph files, without ever taking one graph for another.

Each format is a grammar that accounts for the whole text or says no. All formats that could fit are tried,
and those that say yes must agree. Otherwise the file is refused, with what would settle the doubt.

The way of a file: `contents` looks at its first bytes. It streams the collections, `graph6` and the binary
`codes`, and has `decoding` turn all else into a text. `choice` offers that text to each `Format` (`grammar`),
and the graph that one of them lists becomes an instance in `raw`.

The formats are in three folders: `keyworded` ones such as GML, bare `tables`, and `pasted` code. JSON is read
by `instance_file` and `documents`. They share `neighbours` for lists, `square` for matrices, and `places` for
saying where an error is. CONTRIBUTING.md shows how to add one.
"""
