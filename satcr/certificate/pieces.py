"""Pieces of a proof: steps that have been written out, so that they can leave memory, or this process.

A piece is a zip file like a certificate. Its steps belong to one lemma, and lack the step `instance`. They
number facts, groups and the lemmas that they cite from 0, and are renumbered when they are used.
"""

from __future__ import annotations

import io
import json
import zipfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any, BinaryIO

from satcr.certificate.clausal import binary_chunks
from satcr.certificate.records import Record
from satcr.model.proof import ClausalProof, WrittenSteps

STEPS = "steps.jsonl"
HEAD = "piece.json"
"""The member that says what a piece proves, and which lemmas it cites."""

STEPS_BUFFER = 2**16
PROOF_CHUNK = 2**22
"""The bytes that are unpacked at a time, of the steps and of a clausal proof."""

ProofSource = Callable[[], Iterable[bytes]]
"""Yields a clausal proof in chunks. It is called only when the zip file is ready for that proof."""


class StepArchive:
    """A certificate or a piece while it is being written: `emit` each step, and then `finish`."""

    def __init__(self, file: BinaryIO) -> None:
        # The lowest level packs a clausal proof almost as well as the default, several times faster.
        self._zip = zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1)
        self._steps = self._zip.open(STEPS, "w", force_zip64=True)

    def __enter__(self) -> StepArchive:
        return self

    def __exit__(self, *_: object) -> None:
        try:
            self._steps.close()
        finally:
            self._zip.close()

    def emit(self, step: Record) -> None:
        self._steps.write(json_line(step))

    def finish(self, proofs: Mapping[str, ProofSource], head_name: str, head: Record) -> None:
        """Add the clausal proofs, and the member `head_name` that says what the steps prove."""
        self._steps.close()
        for proof, chunks in proofs.items():
            with self._zip.open(proof, "w", force_zip64=True) as member:
                member.writelines(chunks())
        with self._zip.open(head_name, "w") as member:
            member.write(json_line(head))


def json_line(value: Any) -> bytes:
    # numpy's integers and booleans have `item`.
    return json.dumps(value, separators=(",", ":"), default=lambda number: number.item()).encode() + b"\n"


def head_of(data: bytes) -> Any:
    """The JSON in the member `HEAD` of the piece with these bytes."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return json.loads(archive.read(HEAD))


def steps_of(piece: WrittenSteps) -> Iterator[Record]:
    with zipfile.ZipFile(io.BytesIO(bytes(piece.data))) as archive, archive.open(STEPS) as steps:
        yield from map(json.loads, io.BufferedReader(steps, STEPS_BUFFER))  # type: ignore[type-var]


def proof_in(piece: WrittenSteps, name: str) -> ProofSource:
    """The clausal proof of this name in the piece."""

    def chunks() -> Iterator[bytes]:
        with zipfile.ZipFile(io.BytesIO(bytes(piece.data))) as archive, archive.open(name) as member:
            yield from iter(partial(member.read, PROOF_CHUNK), b"")

    return chunks


def proof_of(proof: ClausalProof) -> ProofSource:
    return partial(binary_chunks, proof)


def citing(step: Record) -> list[Record]:
    """The records within a step that have the number of a lemma."""
    if step["rule"] == "reduce":
        return step["parts"]
    return [step] if step["rule"] in ("minor", "minors", "copies") else []


def renumber(step: Record, facts: Sequence[int], groups: Sequence[int]) -> None:
    """Change the step so that it refers to `facts[i]` in place of fact i, and likewise for groups."""
    for name in step.keys() & {"like", "assumption", "contradiction", "premise"}:
        step[name] = facts[step[name]]
    lists = [step[name] for name in step.keys() & {"premises", "cuts"}]
    lists += [counter["limits"] for counter in step.get("counters", ())]
    for numbers in lists:
        numbers[:] = [None if number is None else facts[number] for number in numbers]
    if "group" in step:
        step["group"] = groups[step["group"]]
