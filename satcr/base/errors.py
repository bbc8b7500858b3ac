"""The errors that satcr raises on purpose. The command line prints them without a traceback."""


class SatcrError(Exception):
    """Something that the user can put right."""


class InputError(SatcrError, ValueError):
    """A bad file, graph or argument. The message names the place and the cause."""


class SolverError(SatcrError):
    """A SAT solver is unknown, cannot do what is asked, crashed or gave a senseless answer."""
