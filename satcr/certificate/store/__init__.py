"""Proofs on disk, from which a later run goes on. Nothing that is read back is believed unchecked.

- `library` keeps the finished parts of a search, in the file that `shelf` manages.
- `audit` puts such a part through the checker when it is read back.
- `reader` does the same for a whole certificate.
"""
