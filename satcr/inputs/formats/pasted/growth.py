"""How much a pasted text stands for beyond what it spells out.

A name that is used again and again, a range, or a number of vertices makes many values of a few characters.
The count is over the whole text, since all of its graphs are in memory at once.
"""

from __future__ import annotations

from satcr.base.errors import InputError
from satcr.inputs import limits


class Growth:
    """What a text of so many characters may still grow by."""

    def __init__(self, characters: int) -> None:
        self._left = limits.MAX_IMPLIED + characters

    def add(self, values: int) -> None:
        """Raises once the text has grown too much."""
        self._left -= values
        if self._left < 0:
            raise InputError(
                "with its names, ranges and counts written out, the text grows by more values than the limit "
                f"of {limits.MAX_IMPLIED:,}"
            )
