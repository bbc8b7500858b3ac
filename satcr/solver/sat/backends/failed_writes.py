"""Finding out that a solver could not write its file, and why. Solvers do not look, and so cannot tell us."""

from __future__ import annotations

import ctypes
import os
import sys
from typing import IO

from satcr.base.files import write_at_end

BLOCK = 4096
"""Bytes that need a new block of the disk, however much of the file's last block is free."""


def has_failed(capsule: object) -> bool:
    """Whether any write to the C stream in this capsule has failed.

    C drops what it could not write and goes on, so the file may lack its end or a part of its middle. The
    stream's error flag stays set in both cases.
    """
    signature = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)
    stream = signature(("PyCapsule_GetPointer", ctypes.pythonapi))(capsule, None)
    c_library = ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None)
    return bool(c_library.ferror(ctypes.c_void_p(stream)))


def why_it_cannot_grow(file: IO[bytes]) -> str | None:
    """The system's words, or None if there is room now. The file must be unbuffered, and stays as it is."""
    size = file.seek(0, os.SEEK_END)
    try:
        write_at_end(file, bytes(BLOCK), synced=False)
    except OSError as error:
        return error.strerror
    file.truncate(size)
    return None
