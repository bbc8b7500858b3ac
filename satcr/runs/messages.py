"""What a run tells the user besides its results. The command line's `Console` does the telling."""

from __future__ import annotations

from typing import Protocol


class Messages(Protocol):
    """Notices, errors and a progress bar. An error does not end the run, but it decides the exit code."""

    shows_progress: bool
    """Whether anyone sees the progress bar. If not, a run need not count its graphs."""

    def notice(self, text: str) -> None: ...

    def error(self, text: str) -> None:
        """Something that the user can put right, such as a bad file or a full disk."""

    def fault(self, text: str) -> None:
        """Something that the user cannot: a crash, or a bug in satcr."""

    def start_progress(self, total: int | None) -> None:
        """Begin a bar for so many graphs, or for an unknown number."""

    def status(self, text: str) -> None:
        """What is going on just now, shown beside the bar."""

    def advance(self) -> None:
        """One more graph is done."""

    def end_progress(self) -> None: ...
