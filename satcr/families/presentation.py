"""The form in which a kind's results reach users: as a Python object, and as a line of JSON."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, ClassVar

from satcr.families.formula import Formula

if TYPE_CHECKING:
    from satcr.families.result import FamilyResult, FamilyView


class Presentation:
    """That of a `FamilyResult`, which suits every new kind.

    G □ Pn was released first, with fields of its own, and overrides this to keep them.
    """

    formula_keys: ClassVar[tuple[str, ...]] = ("lower", "upper")
    """The keys of the JSON that state the formula. The checker's claim must agree on them."""
    integer_keys: ClassVar[tuple[str, ...]] = ("from_n",)
    """The keys that hold an integer in every undamaged line that says "proved"."""
    first_methods: ClassVar[tuple[str, ...]] = ("planar",)
    """The methods that lead the summary of a census, in this order."""

    def view(self, result: FamilyResult) -> FamilyView:
        """What the user gets."""
        return result

    def formula(self, line: Mapping[str, Any], side: str) -> Formula | None:
        """The "lower" or the "upper" bound in a line of JSON. The line of a crash has neither."""
        return Formula.from_json(line[side]) if line.get(side) else None

    def restore(self, line: Mapping[str, Any]) -> FamilyView | None:
        """The result again, if its line of JSON holds the drawings."""
        return None
