"""What shows that a text is code and no table, and what in it can be passed over."""

from __future__ import annotations

import re
from itertools import chain

from satcr.inputs.formats.grammar import COMMENTS, Text

QUESTION = (
    r"(?i:print|show|plot|display|draw\w*|GraphPlot|\w+_layout|\w*crossing_?number|is_?planar\w*"
    r"|check_planarity|PlanarGraphQ|genus|order|size|edges|vertices|nodes|number_of_\w+)"
)
"""The functions that leave a graph as it is."""

_LINE_NOISE = (
    r"(?:import|from) [\w.]+(?: import [\w, *]+| as \w+|, [\w, .]+)?[ \t]*(?=$|[;#])",
    r"sage:|gap>|>>>|>(?= )|\.{3,4}:?(?= )|\[\d+\](?= +\w+--)",  # prompts
)
_OTHER_NOISE = (
    r"\b(?:In|Out) ?\[\d+\](?://\w+)?(?::=|[:=])",
    r"\b(?:restart|with\(\w+\)|LoadPackage\(.*?\))[:;]+|\bGraphTheory:-",
    r"\b(?:Undirected|Directed)Edge *@@@",  # Pairs are edges anyway.
    r"(?<=\w), *V, *E(?= *:=)",  # Magma's G, V, E := …
    rf"(?<=\))\.{QUESTION}\(\)",
)
_NOISE = re.compile(rf"(?m)^[ \t]*+(?:{'|'.join(_LINE_NOISE)})|(?=[IOGUDLwr,.])(?:{'|'.join(_OTHER_NOISE)})")
_STATISTIC = re.compile(r"(?m)(\], ?[0-9]+\))( *=> *-?[0-9]+ *)$")  # FindStat's ([(0,1)],2) => 1
_STRAIGHT_QUOTES = str.maketrans("“”‘’", "\"\"''")

_ARROW = r" *(?:<?->|--?|[–—~↔→\uf3d4\uf3d5]|\\\[\w+\]) *"
_TWO_EDGES = rf"\w{_ARROW}\w+[,; \t]+\w+{_ARROW}\w"
_NAME = r"[\w ()]{1,40}"
_OPENING = r"[\[{(]|[A-Za-z][\w.]*+[\[(]\s*[\[{(\"'A-Z]"  # a bracket, or a call on one
_LINES = (
    rf"(?:{_NAME}:?=\s*)?[\w.]*(?:[Gg]raph\w*|Edge|add_edge\w*)(?:[\[(](?!\d+, *\d+\)\s*\n)|\s*<.*\|)",
    rf"{_NAME}(?:\[\] *)?:=\s*[^\s\d]",
    rf"{_NAME}=\s*(?:[\[{{]|\w*[\[(]\s*[\[{{(]|\([^()]*\),\s*\()",  # edges = [(0, 1), …
    r"[^\W\d][\w ]{0,40}:\s*[\[({](?:\s*[\[({]|[^()\n]*\)|[^{}\n]*\},? *\{)",  # Edges: (1,2), …
    rf"[^\W\d][\w ]{{0,40}}: *\w*{_TWO_EDGES}",  # Edges: 1-2, 1-3, …
)
_CODE = re.compile(rf"{COMMENTS}(?:{_OPENING})|(?:.*+\n)*?[ \t]*+(?![#%]|c\s|//)(?:{'|'.join(_LINES)})")

_ITEM = r"(\([^()]*\)|\{[^{}]*\}|\w+(?:[-–]\w+)+)"
_TWO_ITEMS = re.compile(
    rf"\s*{_ITEM}(?:\s*[,;|]\s*|\s+){_ITEM}(?:[\s,;|]++(?:\{{(?:[^{{}}]*:.*)?\}}|[\w.]++))*+\s*"
)


def without_noise(string: str) -> str:
    """With spaces for imports, prompts and the like, so that every place stays where it was."""
    straight = string if string.isascii() else string.translate(_STRAIGHT_QUOTES)
    if "=>" in straight:
        straight = _STATISTIC.sub(lambda line: line[1] + " " * len(line[2]), straight)
    return _NOISE.sub(lambda noise: " " * len(noise[0]), straight)


def is_code(text: Text) -> bool:
    return _CODE.match(without_noise(text.opening)) is not None and not _is_table_of_pairs(text)


def has_edges_side_by_side(text: Text) -> bool:
    """As in "1-2, 1-3". With one edge in each line, it is an edge list."""
    return re.search(_TWO_EDGES, text.opening) is not None and not _is_table_of_pairs(text)


def _is_table_of_pairs(text: Text) -> bool:
    """Whether each line is two items, of which some recur. Then they are vertices, as in "(0, 0) (0, 1)"."""
    lines = {line for line in text.head.split("\n")[:999] if line.strip() and not line.startswith("#")}
    pairs = {match.groups() for line in lines if (match := _TWO_ITEMS.fullmatch(line))}
    return 2 * len(pairs) > len(lines) and len(set(chain(*pairs))) < 2 * len(pairs)
