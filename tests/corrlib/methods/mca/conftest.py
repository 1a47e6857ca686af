import pytest

from tests import reference


@pytest.fixture
def wg93():
    return reference.table("wg93")


@pytest.fixture
def cases(wg93):
    """The four questions on science."""
    return wg93[list("ABCD")]


@pytest.fixture
def students():
    return reference.table("survey")
