"""A census as one HTML page. It loads nothing and runs no script: even its filter is a style sheet."""

from __future__ import annotations

import re
from collections import Counter

from satcr.base.deadline import Deadline
from satcr.base.errors import InputError
from satcr.families.formula import FormulaCase
from satcr.model.factor import Factor
from satcr.model.instance import Instance
from satcr.output.pictures.subjects import graph_picture, place
from satcr.output.pictures.writers.svg import to_svg
from satcr.output.pictures.writers.text import counted, xml
from satcr.output.reports.rows import REPORT_VERSION, Row, family_of
from satcr.solver.heuristic.restarts import draw

_POLICY = "default-src 'none'; style-src 'unsafe-inline'"
_TERMS = {
    "Pn": "The path P<sub>n</sub> has n edges.",
    "Sn": "The star S<sub>n</sub> has n edges.",
    "nK1": "It has n new vertices, each joined to all of G.",
}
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


def to_html(rows: list[Row], title: str = "") -> str:
    counts = Counter(row.verdict for row in sorted(rows, key=lambda row: (not row.proved, row.verdict)))
    kinds = {verdict: i for i, verdict in enumerate(counts)}
    family = family_of(rows)
    heading = xml(title) or f"Crossing numbers of {_subscripts(family)}"
    terms = "".join(f" {meaning}" for sign, meaning in _TERMS.items() if sign in family)
    terms += " Z(m, n) is ⌊m/2⌋⌊(m − 1)/2⌋⌊n/2⌋⌊(n − 1)/2⌋." * any(
        row.formula and row.formula.m for row in rows
    )
    seconds = sum(row.seconds or 0 for row in rows)
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        f'<meta name="generator" content="satcr census page, version {REPORT_VERSION}">',
        f"<title>{xml(title or 'Crossing numbers of ' + family)}</title>\n<style>{_STYLE}",
        *(f"body:has(#k{i}:checked) article:not(.k{i}) {{ display: none; }}" for i in kinds.values()),
        f"</style>\n</head>\n<body>\n<h1>{heading}</h1>",
        f"<p>{sum(row.proved for row in rows)} of {counted(len(rows), 'graph')} proved, in {seconds:,.1f} s. "
        f"Each card shows a graph G and the crossing number cr of {_subscripts(family)}.{terms}</p>",
        f'<nav><label><input type="radio" name="show" checked> all: {len(rows)}</label>',
        *(
            f'<label><input type="radio" name="show" id="k{i}"> {xml(verdict)}: {counts[verdict]}</label>'
            for verdict, i in kinds.items()
        ),
        "</nav>\n<main>",
        *(_card(row, kinds[row.verdict]) for row in rows),
        "</main>\n</body>\n</html>\n",
    ]
    return "\n".join(lines)


def _card(row: Row, kind: int) -> str:
    lines = [
        f'<article class="k{kind} {"proved" if row.proved else "open"}">',
        f"<h2>{xml(row.name or row.graph6)}</h2>",
        f'<p class="note"><code>{xml(row.graph6)}</code> · {counted(row.edges, "edge")}</p>',
        f"<figure>{_figure(row.graph)}</figure>",
    ]
    if row.formula:
        lines += [_bound("=" if row.proved else "≤", case) for case in row.formula.cases()]
    if row.lower and not row.proved:
        lines += [_bound("≥", case) for case in row.lower.cases()]
    if row.formula and row.from_n:
        lines.append(f"<p>for n ≥ {xml(row.from_n)}</p>")
    method = [row.verdict, *(f"{key} = {value}" for key, value in row.parameters.items())]
    method = method if any(row.parameters.values()) else method[:1]
    lines.append("<p>" + ", ".join(xml(part).replace(" = ", "&nbsp;=&nbsp;") for part in method) + "</p>")
    notes = [f"cr = {value} for n = {n}" for n, value in row.small_n.items()]
    notes += ["it may hold from a smaller n"] * (row.proved and row.from_n_least is False)
    notes += ["certificate checked"] * (row.certificate == "checked")
    notes += [] if row.seconds is None else [f"{row.seconds:.2f} s"]
    lines.append(f'<p class="note">{xml("; ".join(notes))}</p>')
    files = {"drawing": row.drawing_file, "certificate": row.certificate_file}
    if links := [f'<a href="{name}">{word}</a>' for word, name in files.items() if name]:
        lines.append(f"<p>{' · '.join(links)}</p>")
    if row.steps:
        lines.append(f"<details><summary>{'proof' if row.proved else 'what is missing'}</summary>")
        lines += [*(f"<p>{xml(step)}</p>" for step in row.steps), "</details>"]
    return "\n".join([*lines, "</article>"])


def _bound(sign: str, case: FormulaCase) -> str:
    value, when = case
    return f'<p class="formula">cr {sign} {xml(value)}{f" <small>for {xml(when)}</small>" * bool(when)}</p>'


def _subscripts(family: str) -> str:
    return re.sub(r"(?<=[PCSK])(n|\d+)", r"<sub>\1</sub>", xml(family))


def _figure(graph: Factor) -> str:
    names = graph.names if len(set(graph.names)) == graph.order else tuple(range(graph.order))
    try:
        drawing = draw(Instance(names, graph.edges), 0, Deadline())
        assert drawing is not None
        return to_svg(graph_picture(place(drawing, names, 1, free=True), title="G"))
    except InputError as error:
        return xml(error)
