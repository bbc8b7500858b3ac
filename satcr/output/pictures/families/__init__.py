"""Pictures of families: one member, with the part that repeats marked."""
