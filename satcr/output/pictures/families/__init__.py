"""Pictures of families: one member, with the part that repeats marked.

Each kind of family has a module that turns the pieces of its upper bound into what `layout` takes.
"""
