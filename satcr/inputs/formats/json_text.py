"""JSON as people keep it: it may have comments, and a key that comes twice would lose data unseen."""

from __future__ import annotations

import json
import re
from typing import Any

from satcr.base.errors import InputError
from satcr.inputs.formats.grammar import Text

STRING = r'"(?:[^"\\]++|\\.)*+"?'

_SPACE = r"(?:\s++|(?:#|//).*+|/\*(?s:.*?)\*/)*+"
_OBJECT = re.compile(rf'{_SPACE}\{{{_SPACE}"')
_LIST_OF_OBJECTS = re.compile(rf"{_SPACE}\[{_OBJECT.pattern}")
# A comment that is never closed is matched too, so that its end is looked for only once.
_STRING_OR_COMMENT = re.compile(rf"{STRING}|((?:#|//).*+|/\*(?s:.*?)\*/)|/\*(?s:.*+)")


def has_key(text: Text, keys: str, in_list: bool = False) -> bool:
    """Whether this is a JSON object, or a list of them, with one of these keys somewhere in it."""
    opening = _LIST_OF_OBJECTS if in_list else _OBJECT
    return bool(opening.match(text.head) and re.search(rf'"(?i:{keys})"\s*:', text.string))


def without_comments(string: str) -> str:
    """With spaces for the comments, so that every place stays where it was."""
    if not any(mark in string for mark in ("#", "//", "/*")):
        return string
    return _STRING_OR_COMMENT.sub(lambda found: re.sub(".", " ", found[1]) if found[1] else found[0], string)


def without_repeated_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """For the `object_pairs_hook` of the json module, which by itself keeps only the last value of a key."""
    data = {}
    for key, value in pairs:
        if key in data:
            raise InputError(f"the key {shown(key)} comes twice in one object")
        data[key] = value
    return data


def shown(value: Any) -> str:
    text = json.dumps(value)
    return text if len(text) <= 40 else text[:40] + "…"
