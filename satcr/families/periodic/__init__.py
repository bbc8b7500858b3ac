"""Strips and rings: any family that repeats one tile. docs/periodic.md has the theorems."""
