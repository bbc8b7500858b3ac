"""The certificate checker: all of satcr that a referee has to trust.

A certificate is a zip file with a statement about crossing numbers and its whole proof. The checker follows
that proof in exact arithmetic. It imports nothing else of satcr, and no SAT or LP solver.

What is claimed
---------------
If `verify.check` accepts a file, then the statement that it returns is true, whoever wrote the file. The
statement is put together here from the numbers that were checked, and holds no text of the file. Nothing is
claimed about a file that is rejected.

Each condition of a proof is a call `require(condition, message)`, which rejects the file unless it holds.

What stays trusted
------------------
- This folder, Python and numpy; and numba, if the certificate has a clausal proof.
- Eleven mathematical facts, which docs/certificates.md lists with their sources. The code cites them as
  "trusted fact 3" and so on. A statement about one graph needs only the first six:

  1. A connected rotation system is a drawing in the plane exactly if V − E + F = 2.
  2. The crossing number is attained by a good drawing, also where edges have a thickness.
  3. The parities of the crossings are those of chords, changed by pulling edges over vertices.
  4. The same pulls determine the cyclic order of any three edges at a vertex.
  5. In a drawing of a subdivision of K5 or K3,3, two paths without a common vertex cross.
  6. Adding a RUP or RAT clause keeps a formula satisfiable.

  Fact 7 is that drawings can be sewn together, and facts 8 to 11 are the theorems on infinite families.

All else is argued beside the rule that needs it. Rules and fields have the names that they have in
docs/certificate-format.md.

The order of reading
--------------------
The ground:
    reading     the zip file, its limits, and JSON values of the right type and range
    problem     instances, good and feasible drawings, the pairs of edges and their parity checks
Upper bounds:
    drawing     the cost of a drawing
Lower bounds:
    facts       the rules that derive inequalities on the crossings
    minors      the rule that carries a bound from a small graph into a larger one
    averaging   two rules for graphs that are too large for inequalities
    lemmas      the list of lemmas, and how lemmas add up to a bound
    sat/        the rule that a SAT solver's refutation stands behind
The statement:
    wording     how a graph is shown
    solve       the statement about one instance
    verify      from the file to the verdict, and the table of the kinds of certificate
For an infinite family, also:
    formulas    formulas in n, and how bounds by them read
    guard       a test of each family's lower bound against its own drawings
and one of these, which no other kind needs:
    paths/      G □ Pn
    periodic/   strips and rings of a tile
    joins/      G + nK1 and G □ Sn
"""
