"""The commands and their flags, as tables, and the parser that is built from them.

To add a flag, put it in `FLAGS` and in the entry of `COMMANDS` for each command that takes it. Nothing heavy
may be imported here: `--help` must be instant.
"""

from __future__ import annotations

import argparse
import shlex
import sys
from collections.abc import Callable, Sequence
from typing import Any

from satcr.inputs.formats.names import FORMATS
from satcr.version import __version__

GRAPHS = """\
GRAPH is a file, - for standard input, g6:STRING, or a construction: K7, K3,4, C5,
P4, S5, W5, Q4, GP10,3, petersen, K4xP3, K4+3K1, 2K5, P9^5, complement(C11),
line(K5), LCF[5,-5]^7. Pn, Cn and Sn have n edges, and + is the join.
"""
EXITS = """\
exit codes: 0 answered, 1 certificate rejected, 2 bad input or usage,
            3 some answer is only bounds, 130 interrupted
"""
EXAMPLES = """\
examples:
  satcr solve petersen --draw petersen.svg
  satcr prove K4 --certificate k4.zip && satcr check k4.zip
  satcr prove K5xCn 'GP(n,3)' K2,3+nK1
  geng -c 7 | satcr solve - --jobs 2
"""

MOST_CROSSINGS = 10**18
"""A bound on a number of crossings must fit in 64 bits."""
MOST_JOBS = 4096
LIKENESS = 0.75
"""A word that is so much like a command, on difflib's scale from 0 to 1, is taken for a misspelling of it."""


def _integer(least: int, most: int | None = None) -> Callable[[str], int]:
    """A type for argparse, which puts the inner function's name into its message about a bad word."""

    def integer(text: str) -> int:
        value = int(text)
        if value < least or (most is not None and value > most):
            bound = f"at least {least}" if value < least else f"at most {most}"
            raise argparse.ArgumentTypeError(f"must be {bound}, not {value}")
        return value

    return integer


def _seconds(text: str) -> float | None:
    try:
        value = float(text)
        if value >= 0:
            return value
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"must be a number of seconds, at least 0, not {text!r}")


def _flag(help: str, **details: Any) -> dict[str, Any]:
    return {"help": help, **details}


def _switch(help: str) -> dict[str, Any]:
    return _flag(help, action="store_true", default=False)


FLAGS = {
    "-a": _flag("every copy of G has fewer than A crossings", type=int, required=True),
    "-d": _flag("the window is G x PD", type=int, required=True),
    "-m": _flag("the middle band", type=int, required=True),
    "-l": _flag("the front plus-force's l (default: D - M + 1)", type=int),
    "--output": _flag("the file to write; - for standard output", metavar="FILE", required=True),
    "--out": _flag("the folder of the census; name it again to resume", metavar="DIR", required=True),
    "--at-most": _flag(
        "only ask for a drawing of cost at most K", metavar="K", type=_integer(0, MOST_CROSSINGS)
    ),
    "--max-per-edge": _flag(
        "cross no edge more than K times; 1 asks for a 1-planar drawing",
        metavar="K",
        type=_integer(0, MOST_CROSSINGS),
    ),
    "--uncrossed": _flag("keep this edge clear; may be repeated", metavar="U-V", action="append"),
    "--exact": _switch("solve first, and add the Kuratowski clauses that make the file's answer true"),
    "--family": _flag(
        "with G for the graph: GxCn, G+nK1, GxSn, strong(G,Pn), … (default: GxPn)", metavar="FAMILY"
    ),
    "--method": _flag(
        "paper: only the two theorems of Asiri et al. (default: auto, all methods)",
        choices=("auto", "paper"),
        default="auto",
    ),
    "--draw": _flag(
        "write a picture: .svg, .tikz, .tex, .png, .pdf, or coordinates as .json", metavar="FILE"
    ),
    "--labels": _flag(
        "in the picture: names (default), math for names set as symbols, or none",
        choices=("names", "math", "none"),
        default="names",
    ),
    "--latex": _flag("write the theorem and its proof as a LaTeX document", metavar="FILE"),
    "--certificate": _flag("write a certificate, for `satcr check`", metavar="FILE"),
    "--certificates": _switch("keep a certificate for each graph, and check it"),
    "--save": _flag("write each force's instance file into DIR", metavar="DIR"),
    "--export": _flag("also write the formulas and proofs, for drat-trim or cake_lpr", metavar="DIR"),
    "--max-bytes": _flag("the most that the certificate may unpack to", metavar="N", type=_integer(1)),
    "--format": _flag(
        f"do not judge by content: {', '.join(FORMATS)}", metavar="NAME", type=str.lower, choices=FORMATS
    ),
    "--header": _flag(
        "whether the first row of an edge list is a header", action=argparse.BooleanOptionalAction
    ),
    "--multi": _switch("keep parallel edges"),
    "--time-limit": _flag("for each graph; then give the bounds so far", metavar="SECONDS", type=_seconds),
    "--solver": _flag("a name from `satcr solvers`, or 'exec:COMMAND'", metavar="NAME"),
    "--no-lp": _switch("leave every lower bound to the SAT solver"),
    "--seed": _flag("for all random choices (default: 0)", metavar="N", type=_integer(0), default=0),
    "--jobs": _flag("the cores to use (default: 1)", metavar="N", type=_integer(1, MOST_JOBS), default=1),
    "--scheduler": _flag(
        "send the graphs, or the branches of one, to this Dask scheduler", metavar="ADDRESS"
    ),
    "--work": _flag("keep the progress in DIR; the same command goes on from it", metavar="DIR"),
    "--wcnf": _flag(
        "2022: no header, and h for hard clauses (default: classic)",
        choices=("classic", "2022"),
        default="classic",
    ),
    "--json": _switch("print one JSON object a line"),
    "--quiet": _switch("no progress and no notices"),
}
"""Each flag, with its arguments for `add_argument`."""
SHORT = {"--output": "-o", "--jobs": "-j", "--quiet": "-q"}

WRITE = "--draw --labels --certificate --latex"
READ = "--format --header"
SEARCH = "--time-limit --solver --no-lp --seed"
COMMANDS = {
    "solve": (
        "the crossing number of a graph, or the optimum of an instance file",
        f"--at-most --max-per-edge --uncrossed {WRITE} {READ} --multi {SEARCH} --jobs --scheduler --work",
    ),
    "prove": (
        "find and prove a formula for all n: of a family, or of GRAPH x Pn",
        f"--family --method {WRITE} {READ} {SEARCH} --jobs",
    ),
    "check": ("verify a certificate and print what it proves", "--export --max-bytes"),
    "forces": (
        "the exact forces, plus-forces and star-forces of a window",
        f"-a -d -m -l --save {READ} {SEARCH} --jobs",
    ),
    "census": (
        "prove for all graphs G on N vertices, or all in a file",
        f"--out --family --method --certificates {READ} {SEARCH} --jobs --scheduler",
    ),
    "encode": (
        "write WCNF, or with --at-most DIMACS CNF, for outside solvers",
        f"--output --at-most --exact --wcnf {READ} --multi {SEARCH}",
    ),
    "solvers": ("list the SAT solvers that can be used here", ""),
}
"""Each command, with its help and its flags. All take --json and --quiet as well."""
OPERANDS: dict[str, tuple[str, dict[str, Any]]] = {
    "solve": ("graphs", _flag("one or more graphs or collections", metavar="GRAPH", nargs="+")),
    "prove": (
        "graphs",
        _flag(
            "a family such as K4xCn, GP(n,3) or K2,3+nK1, a tile file, or a graph G",
            metavar="FAMILY-or-GRAPH",
            nargs="+",
        ),
    ),
    "forces": ("graphs", _flag("the graph G", metavar="GRAPH", nargs="+")),
    "census": ("source", _flag("a number of vertices, up to 7, or a collection", metavar="N-or-FILE")),
    "encode": ("graph", _flag("one graph or instance file", metavar="GRAPH")),
    "check": ("file", _flag("a certificate", metavar="FILE")),
}
"""What a command takes besides flags: its name in the namespace, and its arguments for `add_argument`."""


def parse(argv: Sequence[str] | None) -> argparse.Namespace:
    """Every flag is in the namespace, at its default where the command does not take it."""
    parser, command_parsers = _parsers()
    words = list(sys.argv[1:] if argv is None else argv)
    if words and words[0] not in COMMANDS and not _is_flag(words[0]):
        parser.error(f"{words[0]!r} is not a command; did you mean: satcr {_meant(words)}")
    args, rest = parser.parse_known_args(words)
    if args.command is None:
        if rest:
            parser.error(f"unrecognized arguments: {' '.join(rest)}")
        parser.print_help()
        parser.exit(2)
    # argparse leaves over the graphs that come after a flag.
    unknown = list(filter(_is_flag, rest)) if "graphs" in args else rest
    if unknown:
        command_parsers[args.command].error(f"unrecognized arguments: {' '.join(unknown)}")
    if rest:
        args.graphs += rest
    return args


def _parsers() -> tuple[argparse.ArgumentParser, dict[str, argparse.ArgumentParser]]:
    """The parser of the whole line, and that of each command."""
    # An abbreviation that works today would stop working when a flag is added.
    style: dict[str, Any] = {"formatter_class": argparse.RawDescriptionHelpFormatter, "allow_abbrev": False}
    version: dict[str, Any] = {"action": "version", "version": f"satcr {__version__}"}
    parser = argparse.ArgumentParser(
        prog="satcr",
        description="Exact crossing numbers, with drawings and checkable proofs.",
        epilog="\n".join((EXAMPLES, GRAPHS, EXITS)),
        **style,
    )
    parser.add_argument("--version", **version)
    defaults = {flag.lstrip("-").replace("-", "_"): details.get("default") for flag, details in FLAGS.items()}
    parser.set_defaults(**defaults)
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", title="commands")
    for name, (purpose, flags) in COMMANDS.items():
        reads_graphs = "--format" in flags
        epilog = f"{GRAPHS}\n{EXITS}" if reads_graphs else EXITS
        command = commands.add_parser(name, help=purpose, description=purpose, epilog=epilog, **style)
        if name in OPERANDS:
            operand, details = OPERANDS[name]
            command.add_argument(operand, **details)
        for flag in (*flags.split(), "--json", "--quiet"):
            spellings = (SHORT[flag], flag) if flag in SHORT else (flag,)
            command.add_argument(*spellings, **FLAGS[flag])
        command.add_argument("--version", **version)
    return parser, commands.choices


def _is_flag(word: str) -> bool:
    """A lone - is standard input."""
    return word.startswith("-") and word != "-"


def _meant(words: list[str]) -> str:
    """The line that was probably meant, for a misspelt command or a graph without one."""
    from difflib import get_close_matches

    close = get_close_matches(words[0], COMMANDS, n=1, cutoff=LIKENESS)
    return shlex.join([*close, *words[1:]] if close else ["solve", *words])
