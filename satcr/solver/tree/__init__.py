"""The tree of a branching search: as data, on disk, and shared among processes."""
