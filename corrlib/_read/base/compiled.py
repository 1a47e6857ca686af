"""The C module, which is missing where the package was installed without a compiler."""

try:
    from . import _scanner as scanner
except ImportError:
    IS_COMPILED = False
else:
    IS_COMPILED = True

__all__ = ["IS_COMPILED", "scanner"]
