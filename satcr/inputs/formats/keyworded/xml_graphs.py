"""GraphML and GEXF, streamed through expat. Nested graphs are flattened, and nothing outside is fetched."""

from __future__ import annotations

from xml.parsers import expat
from xml.parsers.expat import errors

from satcr.base.errors import InputError
from satcr.inputs import limits
from satcr.inputs.formats.grammar import COMMENTS, Format, Graphs, Options, Text, attempt, begins
from satcr.inputs.formats.places import at, quote
from satcr.inputs.formats.raw import RawGraph, declared

_ENDS_TOO_SOON = [
    errors.codes[error]
    for error in (
        errors.XML_ERROR_NO_ELEMENTS,
        errors.XML_ERROR_UNCLOSED_TOKEN,
        errors.XML_ERROR_PARTIAL_CHAR,
    )
]
_STRUCTURE = ("graphml", "gexf", "graph", "nodes", "edges", "node", "edge")


def read(text: Text, options: Options) -> Graphs:
    """Each graph that is whole, and then the error that ended the file, if there was one."""
    xml = text.string.lstrip()
    reader = _XmlReader(text.string.count("\n", 0, len(text.string) - len(xml)))
    failure = None
    try:
        reader.parser.Parse(xml, True)
    except expat.ExpatError as error:
        cut = "; is the file cut off?" if error.code in _ENDS_TOO_SOON else ""
        cause = f"not well-formed XML: {expat.ErrorString(error.code)}{cut}"
        failure = InputError(f"line {error.lineno + reader.skipped}, column {error.offset + 1}: {cause}")
    except InputError as error:
        failure = at(reader.line, error)
    yield from reader.graphs
    if failure:
        raise failure


class _XmlReader:
    """expat calls its methods at each tag. `skipped` counts the blank lines before the first."""

    def __init__(self, skipped: int) -> None:
        self.skipped = skipped
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.EntityDeclHandler = self._entity
        self.parser.AttlistDeclHandler = self._attribute_list
        self.graphs: list[RawGraph | InputError] = []
        self.open: list[str] = []
        self._reset()

    def _reset(self) -> None:
        self.labels: dict[str, str] = {}
        self.node = ""
        self.edges: list[tuple[int, str, str]] = []
        self.directed = self.nested = False
        self.error: InputError | None = None

    @property
    def line(self) -> int:
        return self.parser.CurrentLineNumber + self.skipped

    def _entity(self, *_: object) -> None:
        raise InputError("the file declares XML entities, which are not expanded")

    def _attribute_list(self, *_: object) -> None:
        """Each element would get its own copy of every default, however long."""
        raise InputError("the file declares XML attributes with <!ATTLIST>, which are not filled in")

    def _spoil(self, cause: str) -> None:
        self.error = self.error or at(self.line, cause)

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(":")[2].lower()
        if not self.open and tag not in ("graphml", "gexf"):
            raise InputError(f"this is XML, but not GraphML or GEXF: it begins with {quote(tag)}")
        # What is inside <data> belongs to other programs, whatever its tags are called.
        if self.open and self.open[-1] not in _STRUCTURE:
            if tag == "nodelabel" and self.labels.get(self.node) == "":
                self._take_yed_label()
            tag = ""
        self.open.append(tag)
        limits.check_depth(len(self.open))
        if tag in ("node", "edge", "graph"):
            if tag != "graph" and "graph" not in self.open:
                raise InputError(f"<{tag}> is outside any <graph>")
            self._element(tag, {key.lower(): value for key, value in attributes.items()})
        elif tag in ("hyperedge", "locator"):
            self._spoil(f"a graph with a <{tag}> cannot be read")

    def _take_yed_label(self) -> None:
        node, parts = self.node, list[str]()

        def end(name: str) -> None:
            self.labels[node] = " ".join("".join(parts).split())
            self.parser.CharacterDataHandler, self.parser.EndElementHandler = None, self._end
            self._end(name)

        self.parser.CharacterDataHandler, self.parser.EndElementHandler = parts.append, end

    def _element(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "graph":
            default = attributes.get("edgedefault") or attributes.get("defaultedgetype", "")
            self.directed |= default.lower() == "directed"
            self.nested |= self.open.count("graph") > 1
        elif tag == "node":
            if (node := attributes.get("id")) is None or node in self.labels:
                self._spoil("a <node> has no id" if node is None else f"two nodes have the id {quote(node)}")
            else:
                self.node = node
                self.labels[node] = attributes.get("label", "") if self.open[0] == "gexf" else ""
                limits.check(len(self.labels), limits.MAX_VERTICES, "vertices")
        elif "source" in attributes and "target" in attributes:
            self.directed |= attributes.get("directed") == "true" or attributes.get("type") == "directed"
            self.edges.append((self.line, attributes["source"], attributes["target"]))
            limits.check(len(self.edges), limits.MAX_ROWS, "listed edges")
        else:
            self._spoil("an <edge> needs a source and a target")

    def _end(self, _: str) -> None:
        if self.open.pop() == "graph" and "graph" not in self.open:
            self.graphs.append(self.error or attempt(self._graph))
            self._reset()

    def _graph(self) -> RawGraph:
        graph = declared(self.labels, self.edges)
        graph.directed = self.directed
        if self.nested:
            graph.notices.append("nested graphs flattened; each group is a vertex too")
        return graph


FORMAT = Format(
    ("graphml", "gexf"), read, begins(rf"{COMMENTS}<(?:\?xml|!--|!doctype|graph|gexf|[\w:]+\s[^>]*xmlns)")
)
