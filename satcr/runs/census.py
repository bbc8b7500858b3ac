"""`prove` for a whole collection, into a `Folder`, taking up only what is left to do."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from satcr.base.deadline import Deadline
from satcr.base.errors import InputError
from satcr.base.files import temporary_folder, write_atomically
from satcr.families.notation import presentation_of
from satcr.families.result import FAMILY_VERSION, FamilyResult, evidence_of, for_users
from satcr.model.factor import Factor
from satcr.model.instance import Instance
from satcr.model.result import Interrupted
from satcr.output.pictures.files import inline
from satcr.runs.census_folder import Folder, Record
from satcr.runs.parcel import run_and_pack
from satcr.runs.prove import Prove
from satcr.runs.stream import Stream
from satcr.workers.child import Failure, attempt
from satcr.workers.pool import Workers

if TYPE_CHECKING:
    from satcr.checker.verify import Verdict

ATLAS_VERTICES = 7
PASSES = (20.0, 900.0)
"""The time limits where none is given: the easy graphs first, so that they do not wait for the hard."""


_verified: set[bytes] = set()
"""The clausal proofs that this process has checked. Graphs that share a lemma share its proofs."""


@dataclasses.dataclass(frozen=True)
class Entry:
    """What came of one graph. An `interrupted` attempt is not stored, as it did not get its time."""

    record: Record
    certificate: bytes | None = None
    interrupted: bool = False
    failure: Failure | None = None
    picture: str | None = None
    lacked_room: bool = False
    """Whether the record's `certificate_error` is a file that could not be written, and not a rejection."""


def atlas(order: int, connected: bool = True) -> list[Instance]:
    """In the order of Read and Wilson's atlas, each under its number there."""
    if not 1 <= order <= ATLAS_VERTICES:
        raise InputError(
            f"the atlas has the graphs on 1 to {ATLAS_VERTICES} vertices, not {order}; "
            "for more, give a file, as in `geng -c 8 | satcr census - --out DIR`"
        )
    import networkx as nx

    graphs = (graph for graph in nx.graph_atlas_g() if len(graph) == order)
    return [Instance.from_graph(g, g.name) for g in graphs if not connected or nx.is_connected(g)]


def key_of(graph: Instance) -> str:
    return Factor.from_instance(graph).graph6


def left_to_do(
    folder: Folder, graphs: Mapping[str, Instance], task: Prove, finish: bool = False
) -> dict[str, Instance]:
    """New graphs, crashed ones, open ones that now get more time, and proofs that lack a certificate.

    An open graph whose certificate failed is also due if it gets the same time again.
    With `finish`, more time also goes to the proofs for which it ran out while `from_n` was being lowered.
    """

    def is_due(record: Record | None) -> bool:
        if record is None or "error" in record:
            return True
        if record["status"] == "proved":
            if task.settings.certify and not folder.is_certified(record):
                return True
            if not finish or record.get("from_n_least", True):
                return False
        had, limit = _seconds(record.get("time_limit", 0)), _seconds(task.time_limit)
        if task.settings.certify and "certificate_error" in record:
            return had <= limit
        return had < limit

    return {key: graph for key, graph in graphs.items() if is_due(folder.records.get(key))}


def _seconds(time_limit: float | None) -> float:
    return math.inf if time_limit is None else time_limit


def prove_all(
    graphs: Mapping[str, Instance], task: Prove, workers: Workers, deliver: Callable[[Entry], None]
) -> None:
    def finished(key: str, outcome: Entry | Failure) -> None:
        if isinstance(outcome, Failure):
            blank = dict.fromkeys(("a", "b", "from_n", "method"))
            head = {"version": FAMILY_VERSION, "name": graphs[key].name, "graph6": key, "status": "open"}
            error = {"family": task.family.text, "seconds": 0.0, "error": outcome.message}
            outcome = Entry(head | blank | error, failure=outcome)
        # The tile of a family such as tensor(G,Cn) does not show G.
        deliver(dataclasses.replace(outcome, record=outcome.record | {"graph6": key}))

    # Sparse graphs first, as the others borrow their bounds.
    keys = sorted(graphs, key=lambda key: len(graphs[key].edges))
    Stream(keys, lambda key: partial(_prove, task, graphs[key]), workers, backlog=None).run(finished)


def _prove(task: Prove, graph: Instance) -> Entry:
    """On a worker, so that checking is spread over the workers as well."""
    try:
        parcel = run_and_pack(task, graph)
    except Interrupted as stop:
        raise Interrupted(Entry(for_users(stop.partial.result).to_json(), interrupted=True)) from None
    if trouble := evidence_of(parcel.result).trouble:
        raise trouble  # the attempt did not get its time, so it is stored as one to be made again
    record = for_users(parcel.result).to_json()
    record["time_limit"] = None if task.time_limit == math.inf else task.time_limit
    picture = _picture(parcel.result, record)
    if parcel.certificate is None:
        return Entry(record, picture=picture)
    if isinstance(parcel.certificate, Failure):
        record |= {"certificate_checked": False, "certificate_error": parcel.certificate.message}
        return Entry(record, picture=picture, lacked_room=not parcel.certificate.crashed)
    clock = Deadline()
    verdict = attempt(partial(_check, parcel.certificate))
    objection = verdict.message if isinstance(verdict, Failure) else objection_to(record, verdict)
    record |= {"certificate_checked": objection is None, "check_seconds": round(clock.elapsed, 3)}
    if objection is not None:
        record["certificate_error"] = objection
    lacked_room = isinstance(verdict, Failure) and not verdict.crashed
    return Entry(record, parcel.certificate, picture=picture, lacked_room=lacked_room)


def _picture(result: FamilyResult, record: Record) -> str | None:
    """As SVG. A line that holds its drawings needs none, since the reports draw from the line."""
    if presentation_of(record).restore(record) is not None:
        return None
    drawn = attempt(partial(inline, result))
    return None if isinstance(drawn, Failure) else drawn


def _check(certificate: bytes) -> Verdict:
    from satcr.checker.verify import check

    with temporary_folder() as folder:
        path = Path(folder, "certificate.zip")
        write_atomically(path, certificate)
        return check(path, verified=_verified)


def objection_to(record: Record, verdict: Verdict) -> str | None:
    """A valid certificate is no use unless it proves what the line says."""
    if not verdict.valid or verdict.claim is None:
        return verdict.error
    proved = verdict.claim
    formula = presentation_of(record).formula_keys
    for field in ("graph6", "status", *formula, "from_n", "small_n", "values"):
        if proved.get(field) != record[field]:
            return f"it proves {field} = {proved.get(field)}, not {record[field]}"
    return None
