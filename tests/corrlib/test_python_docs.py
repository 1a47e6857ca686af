"""The examples in the Python manual and in the docstrings run, and print what they show."""

import doctest
import inspect
import re
import sys
from itertools import chain
from pathlib import Path

import pandas as pd
import pytest

import corrlib

ROOT = Path(__file__).parents[2]
PAGES = [*sorted(ROOT.glob("docs/python*.md")), ROOT / "docs/figures.md"]
FLAGS = doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS
BLOCK = re.compile(r"^```(?:python|pycon)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def run(test):
    report = []
    failed, _ = doctest.DocTestRunner(optionflags=FLAGS).run(
        test, out=report.append, clear_globs=False
    )
    assert not failed, "".join(report)
    return test.globs


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_of_a_page(page, tmp_path, monkeypatch):
    """Blocks run in order and share their names. Those with `>>>` have their output checked."""
    # A copy of data/ lets examples name its files as in a checkout, and write beside it.
    (tmp_path / "data").mkdir()
    for path in ROOT.glob("data/*.*"):
        (tmp_path / "data" / path.name).write_bytes(path.read_bytes())
    monkeypatch.chdir(tmp_path)
    text = page.read_text(encoding="utf-8")
    blocks = list(BLOCK.finditer(text))
    assert blocks
    names = {"__name__": "__main__"}
    for block in blocks:
        line = text.count("\n", 0, block.start(1))
        if block[1].startswith(">>>"):
            names = run(
                doctest.DocTestParser().get_doctest(block[1], names, page.name, str(page), line)
            )
        else:
            exec(compile("\n" * line + block[1], page, "exec"), names)


def documented():
    """Every public function, and each method of a public class that has an example."""
    found = {}
    for public in (getattr(corrlib, name) for name in corrlib.__all__):
        if inspect.isfunction(public):
            found[public.__qualname__] = public
        elif inspect.isclass(public):
            members = (vars(base).values() for base in public.__mro__)
            for member in filter(inspect.isfunction, chain.from_iterable(members)):
                if ">>>" in (member.__doc__ or ""):
                    found[member.__qualname__] = member
    return found


@pytest.mark.parametrize("name", documented())
def test_the_example_in_a_docstring(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    function = documented()[name]
    names = vars(sys.modules[function.__module__]) | {"corrlib": corrlib, "pd": pd}
    (test,) = doctest.DocTestFinder().find(function, globs=names)
    assert test.examples
    run(test)
