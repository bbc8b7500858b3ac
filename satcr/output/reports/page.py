"""A census as one HTML page, with a card for each graph.

The page loads nothing and runs no script. Even its filter is a style sheet: each verdict has a radio button,
and a rule that hides the cards of the other verdicts while that button is checked.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator

from satcr.base.deadline import Deadline
from satcr.base.errors import InputError
from satcr.base.words import counted
from satcr.families.formula import Formula
from satcr.model.factor import Factor
from satcr.model.instance import Instance
from satcr.output.pictures.subjects import graph_picture, place
from satcr.output.pictures.writers.svg import to_svg
from satcr.output.reports.rows import REPORT_VERSION, ReportRow, family_of
from satcr.output.text import xml
from satcr.solver.heuristic.restarts import draw

_POLICY = "default-src 'none'; style-src 'unsafe-inline'"
_TERMS = {
    "Pn": "The path P<sub>n</sub> has n edges.",
    "Sn": "The star S<sub>n</sub> has n edges.",
    "nK1": "It has n new vertices, each joined to all of G.",
}
"""The sentence that explains each of these, where the name of the family has it."""

_ZARANKIEWICZ = "Z(m, n) is ⌊m/2⌋⌊(m − 1)/2⌋⌊n/2⌋⌊(n − 1)/2⌋."
_STYLE = """
body { font: 15px/1.4 system-ui, sans-serif; color: #222; background: #f6f5f2; margin: 1.5rem; }
h1 { font-size: 1.5rem; margin: 0 0 .3rem; }
h1, article { overflow-wrap: anywhere; }
h2 { font-size: 1rem; margin: 0; }
nav label { display: inline-block; margin: 0 1rem .3rem 0; cursor: pointer; }
main { display: grid; grid-template-columns: repeat(auto-fill, minmax(230px, 1fr)); gap: .8rem;
  margin-top: .8rem; }
article { background: #fff; border: 1px solid #ddd; border-radius: 6px; padding: .8rem; break-inside: avoid; }
article.open { border-color: #c77700; box-shadow: 0 0 0 1px #c77700; }
article p { margin: .15rem 0; }
figure { margin: .4rem 0; height: 160px; display: flex; align-items: center; justify-content: center; }
svg { max-width: 100%; max-height: 160px; }
.formula { font: 1.15rem/1.4 Georgia, serif; font-variant-numeric: lining-nums; }
.formula small { font-size: .75em; white-space: nowrap; }
.note, details { color: #595959; font-size: .85rem; }
summary { cursor: pointer; }
"""


def to_html(rows: list[ReportRow], title: str = "") -> str:
    """Without a title, the page is named after its family."""
    proved_first = sorted(rows, key=lambda row: (not row.record.is_proved, row.verdict))
    counts = Counter(row.verdict for row in proved_first)
    keys = {verdict: f"k{i}" for i, verdict in enumerate(counts)}  # of its button, and the class of its cards
    family = family_of(rows)
    heading = xml(title) or f"Crossing numbers of {_subscripts(family)}"
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        f'<meta name="generator" content="satcr census page, version {REPORT_VERSION}">',
        f"<title>{xml(title or 'Crossing numbers of ' + family)}</title>\n<style>{_STYLE}",
        *(f"body:has(#{key}:checked) article:not(.{key}) {{ display: none; }}" for key in keys.values()),
        f"</style>\n</head>\n<body>\n<h1>{heading}</h1>",
        f"<p>{_introduction(rows, family)}</p>",
        f'<nav><label><input type="radio" name="show" checked> all: {len(rows)}</label>',
        *(
            f'<label><input type="radio" name="show" id="{key}"> {xml(verdict)}: {counts[verdict]}</label>'
            for verdict, key in keys.items()
        ),
        "</nav>\n<main>",
        *(line for row in rows for line in _card(row, keys[row.verdict])),
        "</main>\n</body>\n</html>\n",
    ]
    return "\n".join(lines)


def _introduction(rows: list[ReportRow], family: str) -> str:
    proved, seconds = sum(row.record.is_proved for row in rows), sum(row.seconds or 0 for row in rows)
    sentences = [
        f"{proved} of {counted(len(rows), 'graph')} proved, in {seconds:,.1f} s.",
        f"Each card shows a graph G and the crossing number cr of {_subscripts(family)}.",
        *(meaning for sign, meaning in _TERMS.items() if sign in family),
    ]
    if any(row.upper and row.upper.m for row in rows):
        sentences.append(_ZARANKIEWICZ)
    return " ".join(sentences)


def _card(row: ReportRow, key: str) -> Iterator[str]:
    record, proved = row.record, row.record.is_proved
    yield f'<article class="{key} {"proved" if proved else "open"}">'
    yield f"<h2>{xml(row.name or record.graph6)}</h2>"
    yield f'<p class="note"><code>{xml(record.graph6)}</code> · {counted(len(row.graph.edges), "edge")}</p>'
    yield f"<figure>{_figure(row.graph)}</figure>"
    yield from _claims(row)
    yield f"<p>{_method(row)}</p>"
    yield f'<p class="note">{xml("; ".join(_notes(row)))}</p>'
    files = {"drawing": row.drawing_file, "certificate": row.certificate_file}
    if links := [f'<a href="{name}">{word}</a>' for word, name in files.items() if name]:
        yield f"<p>{' · '.join(links)}</p>"
    if row.steps:
        yield f"<details><summary>{'proof' if proved else 'what is missing'}</summary>"
        yield from (f"<p>{xml(step)}</p>" for step in row.steps)
        yield "</details>"
    yield "</article>"


def _claims(row: ReportRow) -> Iterator[str]:
    """The formula if it is proved, and else the two bounds."""
    if row.upper:
        yield from _cases("=" if row.record.is_proved else "≤", row.upper)
    if row.lower and not row.record.is_proved:
        yield from _cases("≥", row.lower)
    if row.upper and row.record.from_n:
        yield f"<p>for n ≥ {xml(row.record.from_n)}</p>"


def _cases(sign: str, formula: Formula) -> Iterator[str]:
    for value, condition in formula.cases():
        when = f" <small>for {xml(condition)}</small>" if condition else ""
        yield f'<p class="formula">cr {sign} {xml(value)}{when}</p>'


def _method(row: ReportRow) -> str:
    """The verdict, and the parameters unless all are 0."""
    parts = [row.verdict]
    if any(row.record.parameters.values()):
        parts += [f"{name} = {value}" for name, value in row.record.parameters.items()]
    return ", ".join(xml(part).replace(" = ", "&nbsp;=&nbsp;") for part in parts)


def _notes(row: ReportRow) -> Iterator[str]:
    for n, value in row.record.small_n.items():
        yield f"cr = {value} for n = {n}"
    if row.record.is_proved and row.record.from_n_least is False:
        yield "it may hold from a smaller n"
    if row.certificate == "checked":
        yield "certificate checked"
    if row.seconds is not None:
        yield f"{row.seconds:.2f} s"


def _subscripts(family: str) -> str:
    return re.sub(r"(?<=[PCSK])(n|\d+)", r"<sub>\1</sub>", xml(family))


def _figure(graph: Factor) -> str:
    """A quick picture of G from the heuristic, which makes no claim about cr(G); or why there is none."""
    names = graph.names if len(set(graph.names)) == graph.order else tuple(range(graph.order))
    try:
        drawing = draw(Instance(names, graph.edges), 0, Deadline())
        assert drawing is not None
        return to_svg(graph_picture(place(drawing, names, attempts=1, free=True), title="G"))
    except InputError as error:
        return xml(error)
