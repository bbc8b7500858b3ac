"""The definitions, theorems and proofs that are the same for every graph. The manual has them too."""
