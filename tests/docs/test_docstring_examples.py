"""Runs the examples in the docstrings of the public names, each in an empty folder."""

import doctest
import inspect

import networkx as nx
import pytest

import satcr

PUBLIC = {"satcr": satcr} | {name: getattr(satcr, name) for name in satcr.__all__ if name != "__version__"}


def examples_of(name):
    """In its own docstring, and in those of its methods."""
    names = {"satcr": satcr, "nx": nx}
    finder = doctest.DocTestFinder(recurse=inspect.isclass(PUBLIC[name]))
    return [test for test in finder.find(PUBLIC[name], name, globs=names) if test.examples]


WITH_EXAMPLES = [name for name in PUBLIC if examples_of(name)]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", WITH_EXAMPLES)
def test_the_examples_run(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    assert sum(runner.run(test).failed for test in examples_of(name)) == 0


def test_every_public_name_has_an_example():
    assert list(PUBLIC) == WITH_EXAMPLES
