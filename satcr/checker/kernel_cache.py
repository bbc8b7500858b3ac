"""Keeping compiled code between runs, in a way that a damaged file or a full disk costs only time.

numba's own cache runs whatever it finds, and fails on what it cannot read or write. It also numbers a
function's files through an index, so two kinds of processor that compile at once can take the same number.
Here a file is named after all that its code was compiled for, and is used only if its checksum holds.

The solver's kernels use this cache too. Nothing from a certificate ever gets into it.
"""

from __future__ import annotations

import hashlib
import pickle
import uuid
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
from numba.core import caching, serialize

NO_COMPILER = "satcr needs numba's compiler, which NUMBA_DISABLE_JIT turns off; unset that variable"
"""Plain Python would not do: there an integer has the width of the array that it came from, and overflows."""

CHECKSUM_BYTES = hashlib.sha256().digest_size


def cached_njit(function: Callable[..., Any], options: dict[str, Any]) -> Callable[..., Any]:
    """`numba.njit`, with the code kept wherever numba finds a folder that can be written."""
    compiled: Any = numba.njit(**options)(function)
    with suppress(RuntimeError):  # there is no such folder
        compiled._cache = _Cache(function)
    return compiled


class _Cache(caching.FunctionCache):
    """numba's cache, with `_Files` in the place of its own. numba has no public way to exchange them."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        source_stamp = self._impl.locator.get_source_stamp()
        self._cache_file: Any = _Files(Path(self.cache_path), self._impl.filename_base, source_stamp)

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(OSError):  # this run has the code, and the next compiles again
            super().save_overload(sig, data)


class _Files:
    """The files of one function. numba's key holds the types of the arguments and the kind of processor."""

    def __init__(self, folder: Path, name: str, source_stamp: Any) -> None:
        self.folder, self.name, self.source_stamp = folder, name, source_stamp

    def load(self, key: Any) -> Any:
        """None unless the file is as it was saved for this key."""
        path = self._path(key)
        try:
            stored = path.read_bytes()
        except OSError:
            return None
        checksum, content = stored[:CHECKSUM_BYTES], stored[CHECKSUM_BYTES:]
        if checksum != self._checksum(path, content):
            return None
        stored_key, code = pickle.loads(content)
        return code if stored_key == key else None  # two types can read alike

    def save(self, key: Any, code: Any) -> None:
        path, content = self._path(key), serialize.dumps((key, code))
        draft = path.with_suffix(f".{uuid.uuid4().hex[:16]}.tmp")
        try:
            draft.write_bytes(self._checksum(path, content) + content)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)

    def _path(self, key: Any) -> Path:
        compiled_for = hashlib.sha256(repr((numba.__version__, key)).encode()).hexdigest()
        return self.folder / f"{self.name}.{compiled_for[:16]}.nbc"

    def _checksum(self, path: Path, content: bytes) -> bytes:
        """It also fails for a file under another's name, and once the source has changed."""
        return hashlib.sha256(repr((path.name, self.source_stamp)).encode() + content).digest()
