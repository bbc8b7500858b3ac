"""Lets results and drawings show as pictures in a notebook, although they know nothing of pictures."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, ClassVar


class Pictured:
    """Jupyter asks an object for `_repr_svg_`. The pictures are made in a higher layer, so `satcr.api` hands
    the function that makes them down to here.
    """

    to_svg: ClassVar[Callable[[Any], str | None] | None] = None

    def _repr_svg_(self) -> str | None:
        return Pictured.to_svg(self) if Pictured.to_svg else None
