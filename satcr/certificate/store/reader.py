"""Reading a certificate back, so that a search can go on from its bounds.

The certificate goes through the checker first. Its lemmas then become pieces (see
`satcr.certificate.pieces`), whose steps are copied into the next certificate without being understood.
"""

from __future__ import annotations

import io
import json
import os
import zipfile
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from satcr.certificate import pieces
from satcr.certificate.records import Record, instance_from
from satcr.certificate.store.audit import NO_LIMIT
from satcr.certificate.store.piece_file import PieceFile
from satcr.certificate.writer import MANIFEST
from satcr.checker import verify
from satcr.checker.lemmas import read_lemmas
from satcr.checker.reading import Archive, Rejected, field, require
from satcr.checker.sat.clausal import Refutations
from satcr.checker.solve import check_solution
from satcr.graphs.planarity.planarization import realize
from satcr.model.drawing import Drawing
from satcr.model.instance import Instance
from satcr.model.proof import LowerBound, Part, Reduction, WrittenSteps
from satcr.model.result import Book, SearchResult, status_of

LAST_STEPS = ("conclude", "reduce", "euler", "copies")
"""The rules that end a lemma."""

LARGE_PIECE = 2**22
"""Bytes from which a lemma waits on disk."""


def claim_in(path: Path, is_wanted: Callable[[Record], bool]) -> dict[str, Any] | None:
    """What the file proves, if it is a valid certificate. Only one whose manifest `is_wanted` is checked."""
    try:
        if not os.path.isfile(path):
            return None
        with path.open("rb") as file:
            wanted = is_wanted(Archive(file, NO_LIMIT).json(MANIFEST))
        return verify.check(path, max_bytes=NO_LIMIT).claim if wanted else None
    except (OSError, Rejected, KeyError, TypeError):
        return None


def read_solution(source: Path | bytes, instance: Instance) -> SearchResult | None:
    """The result with its proof, or None if it is about another instance. Raises Rejected or OSError."""
    with io.BytesIO(source) if isinstance(source, bytes) else source.open("rb") as file:
        archive = Archive(file, NO_LIMIT)
        record = archive.json(MANIFEST)
        if field(record, "kind") != "solve" or not _is_about(field(record, "instance"), instance):
            return None
        stamp = field(record, "format"), field(record, "version")
        require(stamp == (verify.FORMAT, verify.VERSION), "its format or version is unknown")
        checked = read_lemmas(archive, Refutations(archive, None, set()))
        check_solution(record, checked)
        lemmas = _lemmas(archive, [lemma.value for lemma in checked])
    return _result(record, lemmas, instance)


def _result(record: Record, lemmas: list[LowerBound], instance: Instance) -> SearchResult:
    """From the statement of a certificate that has been checked."""
    parts = tuple(_part(part, lemmas[part["lemma"]], instance) for part in record["parts"])
    values = [part.bound.value for part in parts]
    lower = None if None in values else sum(filter(None, values))
    upper, drawing, book = record["upper"], None, None
    if upper is not None and record["drawing"] is None:
        book = Book(tuple(record["book"]["places"]), tuple(record["book"]["pages"]), upper)
    elif upper is not None:
        crossings = realize(len(instance.vertices), instance.edges, record["drawing"]["crossings"])
        assert crossings is not None
        drawing = Drawing(instance.named_edges, crossings)
        upper = drawing.cost(instance)
    proof = LowerBound(instance, lower, Reduction(parts))
    return SearchResult(
        instance.name, status_of(lower, upper), lower, upper, 0.0, drawing, proof=proof, book=book
    )


def own_solution(path: Path, instance: Instance) -> SearchResult | None:
    """Unchecked, and without its proof: for a file that is known to be as satcr wrote or checked it."""
    with zipfile.ZipFile(path) as archive:
        record = json.loads(archive.read(MANIFEST))
    lower, upper, drawing = record["lower"], record["upper"], None
    if upper is not None:
        if record["drawing"] is None:
            return None
        drawing = Drawing(instance.named_edges, tuple(map(tuple, record["drawing"]["crossings"])))
    return SearchResult(instance.name, status_of(lower, upper), lower, upper, 0.0, drawing)


def _is_about(record: Any, instance: Instance) -> bool:
    try:
        found = instance_from(record)
    except (KeyError, TypeError, ValueError):
        raise Rejected("its instance is malformed") from None
    same = found.edges == instance.edges and len(found.vertices) == len(instance.vertices)
    return same and found.weights == instance.weights and found.capacities == instance.capacities


def _lemmas(archive: Archive, values: Sequence[int | None]) -> list[LowerBound]:
    """Each lemma as a piece of its own, so that one that has been outdone is not written again."""
    lemmas: list[LowerBound] = []
    temporary_file = PieceFile()
    steps = archive.json_lines(pieces.STEPS)
    # The loop takes the step `instance` of each lemma, and `_next_piece` takes the rest.
    for value, instance_step in zip(values, steps, strict=True):
        data, cited = _next_piece(archive, steps)
        kept = data if len(data) < LARGE_PIECE else temporary_file.put("", data)
        piece = WrittenSteps(kept, tuple(lemmas[number] for number in cited))
        lemmas.append(LowerBound(instance_from(instance_step), value, piece))
    return lemmas


def _next_piece(archive: Archive, steps: Iterator[Any]) -> tuple[bytes, list[int]]:
    """The steps up to the end of the lemma, and the certificate's numbers for the lemmas that they cite."""
    own_numbers: dict[int, int] = {}
    proofs = {}
    file = io.BytesIO()
    with pieces.StepArchive(file) as piece:
        for step in steps:
            for record in pieces.citing(step):
                record["lemma"] = own_numbers.setdefault(record["lemma"], len(own_numbers))
            if step["rule"] == "unsatisfiable":
                proofs[step["proof"]] = partial(_member, archive, step["proof"])
            piece.emit(step)
            if step["rule"] in LAST_STEPS:
                break
        piece.finish(proofs, pieces.HEAD, {})
    return file.getvalue(), list(own_numbers)


def _member(archive: Archive, name: str) -> Iterator[bytes]:
    yield archive.read(name)


def _part(record: Record, lemma: LowerBound, instance: Instance) -> Part:
    """A part without `paths` is a subgraph, in which each edge stands for itself."""
    vertices = tuple(record["vertices"])
    if "paths" in record:
        return Part(lemma, vertices, tuple(tuple(map(tuple, paths)) for paths in record["paths"]))
    edge_at = {frozenset(edge): e for e, edge in enumerate(instance.edges)}
    edges = (edge_at[frozenset((vertices[u], vertices[v]))] for u, v in lemma.instance.edges)
    return Part(lemma, vertices, tuple(((e,),) for e in edges))
