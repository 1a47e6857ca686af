"""The compiled part of the file reader. Everything else is declared in pyproject.toml."""

from setuptools import Extension, setup

# Optional: where it cannot be compiled, large text files are read more slowly, with Arrow.
SCANNER = Extension(
    "corrlib._read.base._scanner",
    sources=["corrlib/_read/base/_scanner.c"],
    depends=["corrlib/_read/base/_scanner_split.h", "corrlib/_read/base/_scanner_words.h"],
    py_limited_api=True,
    optional=True,
)

setup(ext_modules=[SCANNER], options={"bdist_wheel": {"py_limited_api": "cp311"}})
