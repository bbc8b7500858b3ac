"""Fixtures for all tests."""

import pytest

from satcr.solver import tuning


@pytest.fixture
def tune(monkeypatch):
    """`tune(NAME=value)` changes numbers of `satcr.solver.tuning` in this process, until the test ends."""

    def change(**numbers):
        for name, value in numbers.items():
            monkeypatch.setattr(tuning, name, value)

    return change
