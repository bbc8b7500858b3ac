"""The errors that satcr raises on purpose. The command line prints them without a traceback."""

from typing import Any


class SatcrError(Exception):
    """Something that the user can put right. Catch this to catch every error that satcr raises on purpose.

    >>> try:
    ...     satcr.solve("no-such-file.gml")
    ... except satcr.SatcrError as error:
    ...     print(error)
    no-such-file.gml: ...
    """


class InputError(SatcrError, ValueError):
    """A bad file, graph or argument. The message names the place and the cause.

    >>> try:
    ...     satcr.solve("K5", jobs=0)
    ... except satcr.InputError as error:
    ...     print(error)
    jobs must be at least 1, not 0
    """


class SolverError(SatcrError):
    """A SAT solver is unknown, cannot do what is asked, crashed or gave a senseless answer.

    >>> try:
    ...     satcr.solve("K5", solver="oracle")
    ... except satcr.SolverError as error:
    ...     print(error)
    unknown solver 'oracle'...
    """


class IncompleteError(SatcrError):
    """A call could not give all that was asked for. `result` has what it did find, if anything.

    >>> try:
    ...     satcr.crossing_number("K12", time_limit=0)
    ... except satcr.IncompleteError as error:
    ...     print(error.result.status)
    bounded
    """

    def __init__(self, message: str, result: Any = None) -> None:
        super().__init__(message)
        self.result = result
