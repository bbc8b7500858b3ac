"""The work of a census, which proves the formula of one family, such as G □ Pn, for many graphs G.

An *attempt* at a graph proves its formula, draws it, and checks the certificate. All of that happens on a
worker, so that checking is spread over the workers too, and a crash costs only one graph. What comes back is
the line for `results.jsonl`, with the files that belong to it. `census_run` decides which graphs are tried.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from satcr.base.deadline import Deadline
from satcr.base.errors import InputError
from satcr.base.files import temporary_folder, write_atomically
from satcr.families.census_record import CensusRecord
from satcr.families.notation import presentation_of
from satcr.families.result import FAMILY_VERSION, FamilyResult, evidence_of, for_users
from satcr.model.factor import Factor
from satcr.model.instance import Instance
from satcr.model.result import Interrupted
from satcr.output.pictures.files import inline
from satcr.runs.on_worker import run_on_worker
from satcr.runs.prove import Prove
from satcr.runs.stream import Stream
from satcr.workers.child import Failure, attempt
from satcr.workers.pool import Workers

if TYPE_CHECKING:
    from satcr.checker.verify import Verdict

ATLAS_VERTICES = 7

_verified: set[bytes] = set()
"""The clausal proofs that this process has checked. Graphs that share a lemma share its proofs."""


@dataclass(frozen=True)
class CensusAttempt:
    """What came of one graph. `picture` is SVG, and `failure` says why there is no result."""

    record: CensusRecord
    certificate: bytes | None = None
    picture: str | None = None
    failure: Failure | None = None
    interrupted: bool = False
    """Such an attempt is not stored, as it did not get its time."""
    lacked_room: bool = False
    """Whether the record's `certificate_error` is a file that could not be written, and not a rejection."""


def atlas(order: int, connected: bool = True) -> list[Instance]:
    """The graphs on `order` vertices, in the order of Read and Wilson's atlas, and named as there."""
    if not 1 <= order <= ATLAS_VERTICES:
        raise InputError(
            f"the atlas has the graphs on 1 to {ATLAS_VERTICES} vertices, not {order}; "
            "for more, give a file, as in `geng -c 8 | satcr census - --out DIR`"
        )
    import networkx as nx

    graphs = (graph for graph in nx.graph_atlas_g() if len(graph) == order)
    wanted = (graph for graph in graphs if not connected or nx.is_connected(graph))
    return [Instance.from_graph(graph, graph.name) for graph in wanted]


def graph6_of(graph: Instance) -> str:
    """The graph6 string under which a census keeps the graph."""
    return Factor.from_instance(graph).graph6


def prove_all(
    graphs: Mapping[str, Instance], task: Prove, workers: Workers, deliver: Callable[[CensusAttempt], None]
) -> None:
    """Make an attempt at each graph, and deliver it as soon as it ends. The keys are graph6 strings."""

    def finished(key: str, outcome: CensusAttempt | Failure) -> None:
        if isinstance(outcome, Failure):
            outcome = _failed_attempt(task, graphs[key], key, outcome)
        # The tile of a family such as tensor(G,Cn) does not show G.
        deliver(replace(outcome, record=outcome.record.updated(graph6=key)))

    # Sparse graphs first, as the others borrow their bounds.
    keys = sorted(graphs, key=lambda key: len(graphs[key].edges))
    Stream(keys, lambda key: partial(attempt_graph, task, graphs[key]), workers, backlog=None).run(finished)


def attempt_graph(task: Prove, graph: Instance) -> CensusAttempt:
    """On a worker. Ctrl-C raises `Interrupted`, with an attempt that has the bounds so far."""
    try:
        done = run_on_worker(task, graph)
    except Interrupted as stop:
        raise Interrupted(CensusAttempt(_record_of(stop.partial.result), interrupted=True)) from None
    if trouble := evidence_of(done.result).trouble:
        raise trouble  # the attempt did not get its time, so it is stored as one to be made again
    time_limit = None if task.time_limit == math.inf else task.time_limit
    record = _record_of(done.result).updated(time_limit=time_limit)
    uncertified = CensusAttempt(record, picture=_picture(done.result, record))
    if done.certificate is None:
        return uncertified
    if isinstance(done.certificate, Failure):
        record = record.updated(certificate_checked=False, certificate_error=done.certificate.message)
        return replace(uncertified, record=record, lacked_room=not done.certificate.crashed)
    return _with_certificate(uncertified, done.certificate)


def _failed_attempt(task: Prove, graph: Instance, graph6: str, failure: Failure) -> CensusAttempt:
    """For a worker that has sent no result. The line has the fields of a formula, all null."""
    head = {"version": FAMILY_VERSION, "name": graph.name, "graph6": graph6, "status": "open"}
    no_formula = dict.fromkeys(("a", "b", "from_n", "method"))
    tail = {"family": task.family.text, "seconds": 0.0, "error": failure.message}
    return CensusAttempt(CensusRecord(head | no_formula | tail), failure=failure)


def objection_to(fields: Mapping[str, Any], verdict: Verdict) -> str | None:
    """What is wrong with a certificate, if anything. A valid one must also prove these `fields`."""
    if not verdict.valid or verdict.claim is None:
        return verdict.error
    formula = presentation_of(fields).formula_keys
    for name in ("graph6", "status", *formula, "from_n", "small_n", "values"):
        if verdict.claim.get(name) != fields[name]:
            return f"it proves {name} = {verdict.claim.get(name)}, not {fields[name]}"
    return None


def _record_of(result: FamilyResult) -> CensusRecord:
    return CensusRecord(for_users(result).to_json())


def _picture(result: FamilyResult, record: CensusRecord) -> str | None:
    """A line that holds its drawings needs none, since the reports draw from the line."""
    if presentation_of(record.fields).restore(record.fields) is not None:
        return None
    drawn = attempt(partial(inline, result))
    return None if isinstance(drawn, Failure) else drawn


def _with_certificate(uncertified: CensusAttempt, certificate: bytes) -> CensusAttempt:
    """Check the certificate, and note in the record how that went."""
    record = uncertified.record
    clock = Deadline()
    verdict = attempt(partial(_check, certificate))
    objection = verdict.message if isinstance(verdict, Failure) else objection_to(record.fields, verdict)
    record = record.updated(certificate_checked=objection is None, check_seconds=round(clock.elapsed, 3))
    if objection is not None:
        record = record.updated(certificate_error=objection)
    lacked_room = isinstance(verdict, Failure) and not verdict.crashed
    return replace(uncertified, record=record, certificate=certificate, lacked_room=lacked_room)


def _check(certificate: bytes) -> Verdict:
    from satcr.checker.verify import check

    with temporary_folder() as folder:
        path = Path(folder, "certificate.zip")
        write_atomically(path, certificate)
        return check(path, verified=_verified)
