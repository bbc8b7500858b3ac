"""SAT solvers behind one small protocol: PySAT's, outside programs, and plug-ins.

`protocol.SatSolver` is what a solver must offer, and `registry.find` turns a user's name for one into a
`Backend`. A time limit has to be able to stop any solver, so there are two ways to run one:

- An *incremental* solver can be paused and asked again, and runs in this process. `pysat_engines` has the
  built-in ones, and `guard` watches over a plug-in.
- Any other runs as a `program`, which can be killed. `child` makes a program of a Python class.
"""
