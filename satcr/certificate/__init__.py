"""Writing a proof out as a certificate, and keeping finished parts of a proof on disk.

A certificate is a zip file: the statement, the steps of its proof, and the SAT solvers' refutations. Its
format is in docs/certificate-format.md. Nothing here is trusted: `satcr.checker` verifies all of it.

- `writer` writes the file, with the statement. Start there.
- `steps` turns the proof in memory into steps, in the order that `dependencies` gives.
- `records` and `clausal` give instances, drawings and refutations their stored form.
- `pieces` are parts of a proof that are written out early, and `store/` keeps them between runs.
"""
