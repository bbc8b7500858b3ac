"""Writing files whole or not at all, and finding out beforehand whether that will work.

A file is first written as a *draft* under a hidden name beside its place, and then renamed, which is atomic.
So neither a kill nor a full disk leaves half a file. Every failure is an InputError that names the file.
"""

from __future__ import annotations

import io
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, BinaryIO

from satcr.base.errors import InputError


def ensure_writable(path: str | os.PathLike[str]) -> None:
    """Raise InputError now, and not after the work. Leaves an existing file as it is."""
    with writing(path):
        if not os.path.basename(path) or os.path.isdir(path):
            raise InputError(f"{os.fspath(path)!r} cannot be written: it names a folder, not a file")
        if not _is_special(path):
            trial = _draft_for(path)
            trial.touch(exist_ok=False)
            trial.unlink()


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` once the block has ended without an error."""
    with writing(path):
        if _is_special(path):
            whole = io.BytesIO()  # one cannot seek in a device
            yield whole
            Path(path).write_bytes(whole.getvalue())
            return
        draft = _draft_for(path)
        try:
            with draft.open("xb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            os.replace(draft, os.path.realpath(path))
        finally:
            with suppress(OSError):
                draft.unlink()


def write_atomically(path: str | os.PathLike[str], data: bytes) -> None:
    with replacing(path) as file:
        file.write(data)


def append(path: Path, data: bytes, synced: bool = False) -> None:
    """Add all of `data` or none: half a line would spoil the next one as well.

    If `synced`, it is on the disk when this returns, and so survives a power cut.
    """
    with writing(path), path.open("ab", buffering=0) as file:
        write_at_end(file, data, synced)


def write_at_end(file: IO[bytes], data: bytes, synced: bool) -> None:
    """Append to an open, unbuffered file, which is cut back to its old size if that fails."""
    size = file.seek(0, os.SEEK_END)
    try:
        rest = memoryview(data)
        while rest:
            rest = rest[file.write(rest) :]
        if synced:
            os.fsync(file.fileno())
    except OSError:
        with suppress(OSError):
            file.truncate(size)
        raise


def temporary_folder() -> tempfile.TemporaryDirectory[str]:
    with writing(temporary("a folder")):
        return tempfile.TemporaryDirectory(prefix="satcr-")


def temporary(what: str) -> str:
    """How a message names a temporary file: its own name means nothing to the user, but its place does."""
    try:
        return f"{what} in the temporary folder {tempfile.gettempdir()} (TMPDIR)"
    except OSError:  # Python has tried to write in each folder that it knows
        raise InputError(f"{what} cannot be written: no temporary folder has room; set TMPDIR") from None


def read_or_empty(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError:
        return b""


def remove_drafts(folder: Path) -> None:
    """Delete the drafts that a kill has left behind. Nothing else may be writing there."""
    with suppress(OSError):
        for draft in folder.glob(".satcr-*.part"):
            draft.unlink()


def make_folder(path: str | os.PathLike[str]) -> Path:
    """Make the folder and its parents, unless it is there."""
    with writing(path):
        if os.path.exists(path) and not os.path.isdir(path):
            raise InputError(f"{os.fspath(path)} is a file, not a folder")
        os.makedirs(path, exist_ok=True)
    return Path(path)


@contextmanager
def writing(path: str | os.PathLike[str]) -> Iterator[None]:
    """Tell the system's complaints about `path` as InputError."""
    try:
        yield
    except FileNotFoundError:
        raise InputError(f"{os.fspath(path)} cannot be written: its folder does not exist") from None
    except OSError as error:
        raise InputError(f"{os.fspath(path)} cannot be written: {error.strerror or error}") from None


def _is_special(path: str | os.PathLike[str]) -> bool:
    """A pipe or a device, such as /dev/null, must be written to and never replaced."""
    return os.path.exists(path) and not os.path.isfile(path)


def _draft_for(path: str | os.PathLike[str]) -> Path:
    return Path(os.path.realpath(path)).with_name(f".satcr-{os.urandom(6).hex()}.part")
