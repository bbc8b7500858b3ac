"""A file of pieces of a proof. It only grows, so that a kill can spoil no more than its last entry.

Each entry is a head, with a key and a length, and then the piece. Pieces are read only when they are needed,
so the file also keeps a long proof out of memory. docs/long-runs.md has the format.
"""

from __future__ import annotations

import mmap
import struct
import tempfile
import weakref
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import IO, Any, SupportsBytes

from satcr.base.errors import InputError
from satcr.base.files import write_at_end, writing

MARK = b"satcr-1\n"
HEAD = struct.Struct("<8s32sQ")
"""Before each entry: the mark, its key and its length."""


class PieceFile:
    """Entries by key, in the file `path`, or else in a temporary one. Nothing vouches for their content."""

    def __init__(self, path: Path | None = None) -> None:
        self.path = path
        self._found: dict[str, list[PieceOnDisk]] = defaultdict(list)
        self.failure: InputError | None = None
        """Why an entry could not be added to `path`."""
        if path is not None and path.exists() and path.stat().st_size:
            with writing(path):
                self._scan()

    def found(self, key: str) -> list[PieceOnDisk]:
        """What earlier runs left under this key."""
        return self._found.get(key, [])

    def put(self, key: str, data: bytes) -> SupportsBytes:
        """Add an entry, and return what to hold in place of `data`.

        A temporary file only saves memory, so what it has no room for stays in memory.
        """
        head = HEAD.pack(MARK, key.encode(), len(data))
        try:
            with writing(self.path or "a temporary file"):
                write_at_end(self._file, head + data, synced=self.path is not None)
        except InputError as error:
            if self.path is None:
                return data
            self.failure = error
            raise
        return PieceOnDisk(self, self._file.tell() - len(data), len(data))

    def read(self, start: int, length: int) -> bytes:
        # Unlike a seek, this does not disturb a forked process.
        with mmap.mmap(self._file.fileno(), 0, access=mmap.ACCESS_READ) as data:
            return data[start : start + length]

    @cached_property
    def _file(self) -> IO[bytes]:
        """Open for as long as any proof has an entry here, which may be after the file has been deleted."""
        if self.path is not None:
            self.path.parent.mkdir(exist_ok=True)
            self.path.touch()
        file = self.path.open("r+b", 0) if self.path else tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
        weakref.finalize(self, file.close)
        return file

    def _scan(self) -> None:
        """Find the entries, skipping over damage, and cut off what follows the last whole one."""
        with mmap.mmap(self._file.fileno(), 0, access=mmap.ACCESS_READ) as data:
            at, end = data.find(MARK, 0), 0
            while 0 <= at <= len(data) - HEAD.size:
                _, key, length = HEAD.unpack_from(data, at)
                at += HEAD.size
                if at + length <= len(data):
                    self._found[key.decode("latin-1")].append(PieceOnDisk(self, at, length))
                    at += length
                    end = at
                at = data.find(MARK, at)
        self._file.truncate(end)


@dataclass(frozen=True)
class PieceOnDisk:
    """The place of an entry. `bytes(entry)` reads it, and it goes to another process as those bytes."""

    file: PieceFile
    start: int
    length: int

    def __bytes__(self) -> bytes:
        return self.file.read(self.start, self.length)

    def __str__(self) -> str:
        return f"the entry at byte {self.start}"

    def __reduce__(self) -> tuple[Any, ...]:
        return bytes, (bytes(self),)
