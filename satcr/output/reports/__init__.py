"""The reports of a census."""
