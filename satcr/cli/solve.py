"""`satcr solve`."""

from __future__ import annotations

import dataclasses
from argparse import Namespace
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Any

from satcr.base.errors import InputError
from satcr.base.files import read_or_empty
from satcr.cli import common
from satcr.cli.console import Console, Exit, counted, table
from satcr.cli.each import EachGraph
from satcr.inputs.formats.graph6 import to_graph6
from satcr.inputs.restrictions import described, restricted
from satcr.inputs.sources import Loaded
from satcr.model.drawing import Drawing
from satcr.model.result import SearchResult
from satcr.runs.solve import Known, Solve, bounds_text, nothing_known
from satcr.runs.task import Task
from satcr.workers.child import OUT_OF_MEMORY

if TYPE_CHECKING:
    from satcr.runs.work_folder import WorkFolder

MOST_CROSSINGS_LISTED = 100


def run(args: Namespace, console: Console) -> None:
    task = Solve(common.settings_of(args), args.time_limit, args.at_most)
    if args.work is None:
        return Solving(args, console, task).run()
    from satcr.runs.work_folder import WorkFolder

    with closing(WorkFolder(args.work)) as folder:
        for notice in folder.notices:
            console.notice(notice)
        Solving(args, console, task, folder).run()


class Solving(EachGraph[SearchResult]):
    def __init__(
        self, args: Namespace, console: Console, task: Solve, folder: WorkFolder | None = None
    ) -> None:
        super().__init__(args, console, task)
        self._solve, self._folder = task, folder
        self._remote, self._recalled = False, set[int]()
        self.keeps_certificates |= folder is not None and args.scheduler is not None
        self._tally: Counter[int | str] = Counter()
        self._drawing: Drawing | None = None

    def read(self, argument: str) -> Iterator[Loaded | InputError]:
        for loaded in super().read(argument):
            if isinstance(loaded, Loaded):
                try:
                    instance = restricted(loaded.instance, self.args.max_per_edge, self.args.uncrossed or ())
                    loaded = loaded._replace(instance=instance)
                except InputError as error:
                    loaded = InputError(f"{loaded.instance.name}: {error}")
            yield loaded

    def prepared(
        self, task: Task[SearchResult], index: int, loaded: Loaded, here: bool
    ) -> Task[SearchResult]:
        assert isinstance(task, Solve)
        if self._folder is not None:
            wants_proof = not self.many or self.args.certificate is not None
            if not wants_proof and (result := self._folder.recall(task, index, loaded.instance)):
                self._recalled.add(index)
                return Known(task.settings, None, result)
            task = self._folder.begin(task, index, loaded.instance, self.many)
        self._remote = not here and self.args.scheduler is not None
        if self._remote:  # a Dask worker need not see these files
            start = tuple(one if isinstance(one, bytes) else read_or_empty(one) for one in task.start)
            return dataclasses.replace(task, start=start, progress=None)
        return dataclasses.replace(task, notice=self.console.notice) if here and task.start else task

    def keep(self, index: int, result: SearchResult, certify: Callable[[Path], None]) -> None:
        if index in self._recalled:
            self._recalled.remove(index)
        elif self._folder is not None:
            # With a full disk, the other graphs would be lost too.
            if isinstance(result.trouble, InputError):
                raise result.trouble
            if self._remote and not isinstance(result.trouble, KeyboardInterrupt):
                certify(self._folder.certificate(index))
            self._folder.end(self._solve, index, result)

    def show(self, loaded: Loaded, result: SearchResult, **more: Any) -> None:
        instance, threshold = loaded.instance, self.args.at_most
        fields: dict[str, Any] = {"index": self.index, **common.size_fields(instance), **more}
        fields["notices"] = list(loaded.notices)
        if self._folder is not None:
            seconds = max(result.seconds, self._folder.records[self.index]["seconds"])
            result = dataclasses.replace(result, seconds=seconds)
        if isinstance(trouble := result.trouble, MemoryError):
            fields["error"] = OUT_OF_MEMORY
            self.console.error(f"{instance.name}: out of memory; these are the bounds so far", Exit.BOUNDS)
        elif isinstance(trouble, Exception) and not (self._folder and isinstance(trouble, InputError)):
            self.console.error(f"{instance.name}: {trouble}")
        read = common.sizes(instance)
        if loaded.format in ("graph6", "sparse6") and len(instance.vertices) <= 62 and not self.args.multi:
            fields["graph6"] = to_graph6(instance)
            read = f"{fields['graph6']}, {read}"

        verdict = _verdict("crossing number" if instance.is_plain else "optimum", result, threshold)
        if among := described(self.args.max_per_edge, self.args.uncrossed or ()):
            fields |= {"max_per_edge": self.args.max_per_edge, "uncrossed": self.args.uncrossed or []}
            verdict += among
        if threshold is None:
            kind = {"optimal": result.lower, "infeasible": "infeasible"}.get(result.status, "only bounds")
        else:
            answer = result.at_most(threshold)
            fields |= {"at_most": threshold, "answer": answer}
            kind = {True: f"at most {threshold}", False: f"more than {threshold}", None: "undecided"}[answer]
            verdict = f"{({True: 'yes', False: 'no', None: 'undecided'})[answer]}, {verdict}"
        if kind in ("only bounds", "undecided"):
            self.console.fall_short(Exit.BOUNDS)
        self._tally[kind or 0] += 1
        self._drawing = result.drawing
        line = f"{result.name} ({read}): {verdict} [{result.seconds:.2f} s]"
        self.console.result([line], result.to_json() | fields if self.console.json else None)

    def crashed(self, loaded: Loaded, message: str) -> None:
        self.console.error(
            f"{loaded.instance.name}: {message}", Exit.FAULT if message == OUT_OF_MEMORY else Exit.BOUNDS
        )
        self.show(loaded, nothing_known(loaded.instance), error=message)

    def pictured(self, loaded: Loaded, result: SearchResult) -> SearchResult:
        from satcr.output.pictures.subjects import pictured

        self.console.status("drawing")
        return pictured(loaded.instance, result)

    def draw(self, path: Path, loaded: Loaded, result: SearchResult) -> None:
        from satcr.output.pictures.files import draw

        if result.drawing is None:
            has = "no drawing" if result.upper is None else "a drawing that is too large to list"
            return self.console.notice(f"{result.name} has {has}, so {path} was not written")
        draw(result, path, self.args.labels)

    def finish(self) -> None:
        if self.index > 1:
            self.console.summary(["", *self._counts()])
        elif self._drawing is not None:
            self.console.result(_crossings(self._drawing))

    def _counts(self) -> list[str]:
        tally = self._tally + Counter({"errors": self.unread})
        kinds = sorted(tally, key=lambda kind: (isinstance(kind, str), kind))
        rows = [(kind, tally[kind]) for kind in kinds]
        noun = "crossing number" if self.args.max_per_edge is None and not self.args.uncrossed else "optimum"
        return table([(noun, "graphs"), *rows, ("total", tally.total())], ">>")


def _verdict(noun: str, result: SearchResult, threshold: int | None) -> str:
    if result.lower is None:
        return "infeasible"
    if result.status == "optimal":
        return f"{noun} {result.lower}"
    if threshold is not None and result.upper is None and result.lower > threshold:
        return f"{noun} at least {result.lower}"
    return f"{noun} {bounds_text(result.lower, result.upper)}"


def _crossings(drawing: Drawing) -> list[str]:
    """Each crossed edge, with the edges that it meets on its way."""
    if drawing.crossing_count > MOST_CROSSINGS_LISTED:
        return [f"  the drawing has {counted(drawing.crossing_count, 'crossing')}; --json lists them"]
    names = [f"{_word(u)}-{_word(v)}" for u, v in drawing.edges]
    return [
        f"  {names[e]} crosses {', '.join(names[f] for f in others)}"
        for e, others in enumerate(drawing.crossings)
        if others
    ]


def _word(vertex: object) -> str:
    text = str(vertex)
    return text if text.replace("_", "").isalnum() or text[:1] + text[-1:] == "()" else f'"{text}"'
