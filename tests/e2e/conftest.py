"""Fixtures of the end-to-end tests. Plain helpers are in support.py."""

import itertools

import pytest

import support


@pytest.fixture
def cnf(tmp_path):
    """Writes clauses, or DIMACS text, to a new file and returns its path."""
    numbers = itertools.count(1)

    def write(clauses, variables=None, name=None):
        path = tmp_path / (name or f"formula{next(numbers)}.cnf")
        return support.write_cnf(path, clauses, variables)
    return write


@pytest.fixture
def shared():
    """The folder of benchmarks and sample inputs. Skips the test without it."""
    return support.shared()
