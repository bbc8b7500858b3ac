"""Joins G + nK1 and products with stars G □ Sn. docs/joins.md has the method."""
