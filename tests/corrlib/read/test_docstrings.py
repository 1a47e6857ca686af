"""The examples in the docstrings of `read` and `preview` give what they show."""

import doctest

import pytest

import corrlib


@pytest.mark.parametrize("function", [corrlib.read, corrlib.preview])
def test_the_example_runs(function):
    (test,) = doctest.DocTestFinder().find(function, globs={function.__name__: function})
    failed, attempted = doctest.DocTestRunner().run(test)
    assert attempted
    assert not failed
