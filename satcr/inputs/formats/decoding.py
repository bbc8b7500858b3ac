"""From bytes to text: compression, byte-order marks, encodings and line ends."""

from __future__ import annotations

import codecs
import io
import re
import zlib
from collections.abc import Iterable, Iterator
from importlib import import_module
from itertools import chain
from typing import Any

from satcr.base.errors import InputError
from satcr.inputs import limits
from satcr.inputs.formats.places import at

_CHUNK = 2**16
_PACKED = {"gzip": rb"\x1f\x8b", "bz2": rb"BZh[1-9](1AY&SY|\x17rE8P)", "lzma": rb"\xfd7zXZ\x00"}
_MAX_LAYERS = 2
_WIDE = {
    "utf-32": rb"\xff\xfe\0\0|\0\0\xfe\xff",
    "utf-16": rb"\xff\xfe|\xfe\xff",
    "utf-16-le": rb"[^\0-\x08]\0[^\0-\x08]\0(?![\0-\x08])",
    "utf-16-be": rb"\0[^\0-\x08]\0[^\0-\x08]",
}
_NOT_TEXT = {
    b"\xd0\xcf\x11\xe0": "an old Office document; save the sheet as .xlsx or CSV",
    b"%PDF": "a PDF document, not a graph",
    b"{\\rtf": "rich text; save it as plain text",
    b">>edge_code": "edge code; have plantri write planar code or graph6",
    b"\x28\xb5\x2f\xfd": "packed with zstd; unpack it first",
}
_DECLARED = re.compile(rb"\s*<\?xml[^>]*encoding\s*=\s*[\"']([\w.-]+)")
_FENCE = re.compile(r"(?m)^```\w*$")
_CONTROL = re.compile("[\0-\x08\x0e-\x1f]")


class Content:
    """A stream's unpacked bytes, to be taken once: as `chunks`, `lines` or `text`. `head` is their start."""

    def __init__(self, stream: Any, binary: bool = False) -> None:
        chunks = _unpacked(stream)
        head = next(chunks, b"")
        for magic, what in _NOT_TEXT.items():
            if head.startswith(magic):
                raise InputError(f"this is {what}")
        self._wide = next((name for name, mark in _WIDE.items() if re.match(mark, head) and not binary), None)
        if self._wide:
            chunks = _as_utf8(chain([head], chunks), self._wide)
            head = next(chunks, b"")
        # A pipe may deliver less than a line at first.
        while (
            len(head) < _CHUNK and not re.search(rb"\S[ \t]*[\r\n]|\0", head) and (more := next(chunks, b""))
        ):
            head += more
        self.head = head.removeprefix(codecs.BOM_UTF8)
        self._rest = chunks
        self.chunks = chain([self.head], chunks)
        self.notices: list[str] = []

    def look_further(self) -> bool:
        """Makes `head` up to twice as long. False at the end of the stream, or at the limit."""
        known = len(self.head)
        head = bytearray(self.head)
        while len(head) < min(2 * known, limits.MAX_BYTES) and (more := next(self._rest, b"")):
            head += more
        self.head = bytes(head)
        self.chunks = chain([self.head], self._rest)
        return len(head) > known

    def lines(self) -> Iterator[bytes]:
        """Each line as soon as it has arrived, in flat memory."""
        pending = bytearray()
        for chunk in _unix_line_ends(self.chunks):
            first, *rest = chunk.split(b"\n")
            pending += first
            limits.check(len(pending), limits.MAX_BYTES, "bytes in one line")
            if rest:
                yield bytes(pending)
                pending = bytearray(rest.pop())
                yield from rest
        if pending:
            yield bytes(pending)

    def text(self) -> str:
        """The whole text with Unix line ends, without the fences that a chat or a wiki puts round code."""
        data = whole(_unix_line_ends(self.chunks))
        # Joined files have marks inside, and DOS ended a file with Ctrl-Z.
        text = self._decode(data).replace("\ufeff", "").rstrip("\x1a")
        if control := _CONTROL.search(text):
            line = text.count("\n", 0, control.start()) + 1
            raise at(line, f"this is not a text file: it holds the control character {control[0]!r}")
        return _FENCE.sub("", text) if "```" in text else text

    def _decode(self, data: bytearray) -> str:
        declared = None if self._wide else _DECLARED.match(data)
        if declared and not declared[1].lower().startswith(b"utf"):
            try:
                return data.decode(declared[1].decode())
            except (LookupError, ValueError):
                raise at(1, f"the file is not in {declared[1].decode()}, as it declares") from None
        try:
            return data.decode()
        except UnicodeDecodeError:
            self.notices.append("not UTF-8, so read as Windows-1252")
        # Line by line, or a name would have two spellings in a file that two programs have written to.
        return re.sub("(?m)^.*[\udc80-\udcff].*", _as_windows_1252, data.decode(errors="surrogateescape"))


def whole(chunks: Iterable[bytes]) -> bytearray:
    """All the bytes, unless they are more than the limit."""
    data = bytearray()
    for chunk in chunks:
        data += chunk
        limits.check(len(data), limits.MAX_BYTES, "bytes")
    return data


def _as_windows_1252(line: re.Match[str]) -> str:
    if re.search("[\x80-\udc7f\udd00-\U0010ffff]", line[0]):
        raise at(
            line.string.count("\n", 0, line.start()) + 1, "the encoding is mixed or unknown; save as UTF-8"
        )
    return line[0].encode(errors="surrogateescape").decode("cp1252", "backslashreplace")


def _unpacked(stream: Any) -> Iterator[bytes]:
    if not hasattr(stream, "peek"):
        stream = io.BufferedReader(stream)
    errors: tuple[type[Exception], ...] = (OSError, zlib.error)
    layers = 0
    try:
        while packer := next((name for name, mark in _PACKED.items() if re.match(mark, stream.peek(10))), ""):
            layers += 1
            limits.check(layers, _MAX_LAYERS, "layers of compression")
            module = import_module(packer)
            errors += (module.LZMAError,) if packer == "lzma" else ()
            stream = module.open(stream)
        while chunk := stream.read1(_CHUNK):
            yield chunk
    except EOFError:
        raise InputError("the compressed data ends too soon; the file is cut off") from None
    except errors as error:
        raise InputError(
            f"{'the compressed data is damaged' if layers else 'cannot read'}: {error}"
        ) from None


def _as_utf8(chunks: Iterable[bytes], encoding: str) -> Iterator[bytes]:
    try:
        for text in codecs.iterdecode(chunks, encoding):
            yield text.encode()
    except UnicodeError:
        raise InputError(f"the file begins as {encoding.upper()}, but is cut off or is not text") from None


def _unix_line_ends(chunks: Iterable[bytes]) -> Iterator[bytes]:
    after_return = False
    for chunk in chunks:
        rest = chunk.removeprefix(b"\n") if after_return else chunk
        after_return = chunk.endswith(b"\r")
        yield rest.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
