"""Pictures of drawings and of families.

A drawing says only which edges cross, and in what order. It becomes a file in four steps.

1. `subjects` and `families` choose what to show.
2. `layout` finds coordinates.
3. `compose` puts them on a page, a `picture`, and counts its crossings as they will be printed.
4. One of the `writers` spells that out in a file format. `files` chooses it by the file's name.
"""
