"""The `spreadplot` command. Every module in `commands` is a subcommand; `serve` is the default."""

import argparse
import pkgutil
import sys
from collections.abc import Sequence
from importlib import import_module, metadata
from types import ModuleType

from . import commands
from .console import tolerate_any_text
from .settings import SettingsError

_DEFAULT = "serve"


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    tolerate_any_text()
    words = list(sys.argv[1:] if argv is None else argv)
    modules = {
        module.name: import_module(f"{commands.__name__}.{module.name}")
        for module in pkgutil.iter_modules(commands.__path__)
    }
    name = words.pop(0) if words and words[0] in modules else _DEFAULT
    arguments = _parser(name, modules).parse_args(words)
    try:
        modules[name].run(arguments)
    except (commands.CommandError, SettingsError) as error:
        print(f"spreadplot: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0


def _parser(name: str, modules: dict[str, ModuleType]) -> argparse.ArgumentParser:
    summaries = {key: (module.__doc__ or "").partition("\n")[0] for key, module in modules.items()}
    parser = argparse.ArgumentParser(
        prog="spreadplot" if name == _DEFAULT else f"spreadplot {name}",
        description=summaries.pop(name),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    modules[name].add_arguments(parser)
    if name == _DEFAULT:
        version = f"spreadplot {metadata.version('spreadplot')}"
        parser.add_argument("--version", action="version", version=version)
        if summaries:
            lines = [f"  spreadplot {key:<10} {summary}" for key, summary in summaries.items()]
            parser.epilog = "\n".join(["other commands:", *lines])
    return parser
