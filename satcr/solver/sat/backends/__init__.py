"""SAT solvers behind one small protocol: PySAT's, outside programs, and plug-ins."""
