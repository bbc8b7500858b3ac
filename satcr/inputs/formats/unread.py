"""Formats that are known and not read, so that the refusal can name its true cause."""

from __future__ import annotations

import re

from satcr.base.errors import InputError
from satcr.inputs.formats.grammar import COMMENTS, Text

_XML = r"\s*+(?:<[?!](?s:.*?)>\s*+){0,9}+<"
_OPENINGS = {
    "a draw.io diagram": rf"{_XML}(?:mxfile|mxGraphModel)\b",
    "an SVG picture": rf"{_XML}svg\b",
    "Cytoscape's XGMML format": rf"{_XML}graph\b[^>]*XGMML",
    "a Visual Studio diagram (DGML)": rf"{_XML}DirectedGraph\b",
    "an Excalidraw drawing": r'\s*+\{\s*+"type"\s*:\s*"excalidraw',
    "a transport network (TNTP)": r"\s*+<NUMBER OF (?:ZONES|NODES|LINKS)>",
    "NetDraw's VNA format": r"\s*+\*node data\b",
    "the Network Workbench's format": rf"{COMMENTS}\*Nodes\b",
    "the Large Graph Layout format (LGL)": r"(?:# \S++\n(?:[^\s#]++(?: [0-9]++\.[0-9]++)?\n)++){3}",
    "a dense Matrix Market file": r"%%MatrixMarket matrix array",
    "UCINET's DL format": r"\s*+dl[\s,]+n[rcm]? ?=",
    "GUESS's GDF format": r"\s*+nodedef>",
    "Tulip's format": r"\s*+\(tlp\b",
    "TSPLIB's format": r"(?:.*\n){0,9}?\s*+(?:EDGE_DATA|EDGE_WEIGHT|NODE_COORD)_SECTION",
    "CaGe's writegraph format": r"\s*+>>writegraph",
    "a Mermaid or PlantUML diagram": rf"{COMMENTS}(?:(?:flowchart|graph) +(?:TD|TB|BT|LR|RL)\b(?!\s*\{{)"
    r"(?!(?:\s*+\w+ *--> *\w+;?)++\s*\Z)|flowchart\n|(?:state|class|er)Diagram|@startuml)",
    "LaTeX": rf"{COMMENTS}(?:[$A-Z= ]|\\\[|\n)*+\\(?:begin|documentclass|graph|tikz|draw|node)\b",
    "igraph's summary": r"\s*+IGRAPH \w* ?[UD][N-][W-][B-] ",
    "networkx's network text": r"\s*+[╙╟]──",
    "the planarity suite's triangular matrix": r"\d+\n [01]+ *\n  [01]+ *\n",
    "a mesh of faces": r"\s*+(?:OFF|ply)\n",
}


def refuse_if_known(text: Text) -> None:
    for name, opening in _OPENINGS.items():
        if re.match(opening, text.head, re.IGNORECASE):
            raise InputError(f"this is {name}, which is not read; save the graph as an edge list or GraphML")
