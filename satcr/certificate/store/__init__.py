"""Proofs on disk, from which a later run goes on. Nothing that is read back is believed unchecked.

- `proof_store` keeps the finished parts of a search, in the file that `piece_file` manages.
- `audit` puts such a part through the checker when it is read back.
- `reader` does the same for a whole certificate.
"""
