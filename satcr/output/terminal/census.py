"""What `satcr census` prints: a line on its graphs, and in the end the open ones and a table of methods."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from satcr.base.words import counted
from satcr.families.census_record import CensusRecord
from satcr.families.kind import Family
from satcr.families.notation import presentation_of
from satcr.model.instance import Instance
from satcr.output.terminal.text import table

MOST_OPEN_LISTED = 20


def opening_line(graphs: Collection[Instance], proved: int) -> str:
    """As in "6 graphs with 4 vertices and 3 to 6 edges; 2 proved already"."""
    vertices = _span([len(graph.vertices) for graph in graphs])
    edges = _span([len(graph.edges) for graph in graphs])
    line = f"{counted(len(graphs), 'graph')} with {vertices} vertices and {edges} edges"
    return f"{line}; {proved} proved already" if proved else line


def title(record: CensusRecord) -> str:
    return f"{record.name} ({record.graph6})"


def statement(record: CensusRecord) -> str:
    """What is known of one graph, in one line."""
    if not record.has_bounds:
        return f"{title(record)}: open; {record.error or 'no bounds'}"
    if record.statement is not None:
        line = f"{title(record)}: {record.statement}"
        return f"{line} ({record.cause})" if record.cause else line
    # An open line that 0.1.0 wrote.
    presentation = presentation_of(record.fields)
    lower, upper = (presentation.formula(record.fields, side) for side in ("lower", "upper"))
    return f"{title(record)}: open ({record.cause}); cr ≥ {lower}, and cr ≤ {upper} for n ≥ {record.from_n}"


def summary(records: Sequence[CensusRecord], total: int, family: Family) -> list[str]:
    """The closing lines of a census of `total` graphs, of which those with `records` have been tried."""
    unproved = [record for record in records if not record.is_proved]
    lines = [statement(record) for record in unproved[:MOST_OPEN_LISTED]]
    if len(unproved) > MOST_OPEN_LISTED:
        lines.append(f"and {len(unproved) - MOST_OPEN_LISTED} more open")
    if lines:
        lines.append("")
    return [*lines, *_methods_table(records, family), _verdict(records, total)]


def _methods_table(records: Sequence[CensusRecord], family: Family) -> list[str]:
    """How many graphs each method has proved, and in what time."""
    first_methods = family.kind.presentation.first_methods
    by_method: dict[str, list[CensusRecord]] = {method: [] for method in first_methods}
    for record in records:
        if record.is_proved:
            by_method.setdefault(record.method or "", []).append(record)
    rows = [_row(f"proved: {method}", group) for method, group in by_method.items() if group]
    rows.append(_row("open", [record for record in records if not record.is_proved]))
    rows.append(_row("total", records))
    return table([("", "graphs", "seconds", "longest"), *rows], "<>>>")


def _row(label: str, records: Sequence[CensusRecord]) -> tuple[object, ...]:
    times = [record.seconds for record in records]
    return label, len(times), f"{sum(times):.1f}", f"{max(times, default=0):.1f}"


def _verdict(records: Sequence[CensusRecord], total: int) -> str:
    checks = [record.certificate_checked for record in records if record.is_proved]
    verdict = f"{len(checks)} of {total} proved"
    if any(check is not None for check in checks):
        verdict += f", {checks.count(True)} with a checked certificate"
    if len(records) < total:
        verdict += f"; {total - len(records)} not tried yet"
    return verdict


def _span(values: Sequence[int]) -> str:
    least, most = min(values), max(values)
    return str(least) if least == most else f"{least} to {most}"
