"""Runs the examples of README.md and docs/, each page from top to bottom in a folder of its own.

- In a `console` block, `$ ` starts a command, and the lines below must appear in its output, in order.
  `...` matches anything within a line, and a decimal number matches any other.
- `python` blocks are run, and `pycon` blocks are doctests. A page has one namespace.
- The satcr commands in `sh` blocks are not run, but their flags must exist.
- Comments just above a block: `<!-- exit 3 -->` allows that exit code, `<!-- file NAME -->` saves the block,
  `<!-- needs PROGRAM -->` runs it only where that is installed, and `<!-- skip: why -->` does not run it.
"""

import contextlib
import doctest
import io
import os
import re
import shlex
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

from satcr.cli import main
from satcr.cli.arguments import parse

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"((?:^ *<!--.*-->\n+)*)^( *)```(\w*).*\n((?:.*\n)*?)\2```", re.MULTILINE)
OPERATORS = set("();<>|&")

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page):
    for comments, _, language, body in BLOCK.findall(page.read_text(encoding="utf-8")):
        notes = dict(re.findall(r"<!-- (exit|file|needs|skip):? *(.*?) *-->", comments))
        yield notes, language, textwrap.dedent(body)


def words_of(command):
    lexer = shlex.shlex(command, posix=True, punctuation_chars=True)
    lexer.whitespace_split = True
    return list(lexer)


def run(command):
    program, *words = words_of(command)
    if program == "satcr" and not any(set(word) <= OPERATORS or set(word) & set("$*") for word in words):
        output = io.StringIO()
        with contextlib.redirect_stdout(output), contextlib.redirect_stderr(output):
            return main(words), output.getvalue()
    ran = subprocess.run(["bash", "-c", command], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    return ran.returncode, ran.stdout


def appears(expected, lines):
    pattern = re.escape(" ".join(expected.split())).replace(r"\.\.\.", ".*")
    pattern = re.sub(r"\d+\\\.\d+", r"\\d+\\.\\d+", pattern)
    return any(re.fullmatch(pattern, " ".join(line.split())) for line in lines)


def run_console(body, allowed):
    before, *examples = re.split(r"^\$ ", body.replace("\\\n", ""), flags=re.MULTILINE)
    assert not before.strip(), f"a console block starts with a command:\n{body}"
    for example in examples:
        command, *expected = example.splitlines()
        code, output = run(command)
        assert code in (0, allowed), f"$ {command}\n{output}"
        lines = iter(output.splitlines())
        for line in expected:
            assert line.strip() in ("", "...") or appears(line, lines), f"$ {command}\n{output}lacks: {line}"


# formats.md reads an untidy table on purpose. Any other notice of a reader fails its example.
@pytest.mark.filterwarnings("error::UserWarning", "ignore:roads.csv:UserWarning")
@each_page
def test_the_examples_run(page, tmp_path, monkeypatch):
    for folder in ("docs", "encodings", "benchmarks"):
        if (ROOT / folder).exists():
            shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    names = {"__name__": "example"}
    monkeypatch.setitem(sys.modules, "example", type(sys)("example"))
    for notes, language, body in blocks(page):
        if "file" in notes:
            Path(notes["file"]).parent.mkdir(parents=True, exist_ok=True)
            Path(notes["file"]).write_text(body, encoding="utf-8")
        elif "skip" in notes or not all(map(shutil.which, notes.get("needs", "").split())):
            continue
        elif language == "console":
            run_console(body, int(notes.get("exit", 0)))
        elif language == "python":
            exec(compile(body, page.name, "exec"), names)
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(body, names, page.name, str(page), 0)
            runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
            assert runner.run(test, clear_globs=False).failed == 0
            names |= test.globs


@each_page
def test_the_commands_that_are_not_run_use_real_flags(page, capsys):
    for _, language, body in blocks(page):
        text = body.replace("\\\n", "") if language == "sh" else ""
        for arguments in re.findall(r"(?:^|[|&;] *|\bbin/|exec )satcr (.*)", text, re.MULTILINE):
            words = words_of(arguments)
            end = next((i for i, word in enumerate(words) if set(word) <= OPERATORS), len(words))
            try:
                parse(["1" if word.startswith("$") else word for word in words[:end]])
            except SystemExit as stop:
                assert stop.code == 0, f"satcr {arguments}\n{capsys.readouterr().err}"


@each_page
def test_the_links_lead_somewhere(page):
    prose = re.sub(r"`[^`\n]*`", "", BLOCK.sub("", page.read_text(encoding="utf-8")))
    targets = re.findall(r"\]\((?!\w+:)([^)#\s]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
