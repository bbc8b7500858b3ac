"""The nouns: instances, drawings, proofs and results. Frozen, typed, and free of any solver."""
