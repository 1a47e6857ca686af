"""Consoles and pipes that are not UTF-8, as on Windows."""

import argparse
import contextlib
import errno
import io
import runpy
import sys

import pytest
from spreadplot.cli import main
from spreadplot.commands import backup, report
from spreadplot.commands.report.arguments import override_as_flags
from spreadplot.commands.report.opening import open_study
from spreadplot.exports.script import script_file

TABLE = ",a,b,c\n東京,10,20,35\ncafé,30,10,5\nz,7,19,9\n"
ENCODINGS = pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii"])


@pytest.fixture
def table(tmp_path):
    path = tmp_path / "table.csv"
    path.write_text(TABLE, encoding="utf-8")
    return str(path)


@pytest.fixture
def output(monkeypatch):
    def redirect(encoding, *, console):
        written = io.BytesIO()
        written.isatty = lambda: console
        monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(written, encoding, write_through=True))
        return written

    return redirect


@ENCODINGS
def test_any_command_can_print_any_text(encoding, output, monkeypatch):
    monkeypatch.setattr(backup, "run", lambda arguments: print(f"χ in {arguments.file}"))
    written = output(encoding, console=False)
    assert main(["backup", "東京"]) == 0
    assert written.getvalue().strip() == rb"chi in \u6771\u4eac"


@pytest.mark.slow
@ENCODINGS
def test_a_report_suits_the_console_and_is_utf8_elsewhere(encoding, output, table, tmp_path):
    console = output(encoding, console=True)
    assert main(["report", table]) == 0
    shown = console.getvalue().decode(encoding)
    assert r"\u6771\u4eac" in shown
    assert (r"caf\xe9" if encoding == "ascii" else "café") in shown

    pipe = output(encoding, console=False)
    assert main(["report", table]) == main(["report", table, "-o", str(tmp_path / "r.txt")]) == 0
    assert pipe.getvalue() == (tmp_path / "r.txt").read_bytes()
    assert "東京" in pipe.getvalue().decode("utf-8")


@ENCODINGS
def test_the_exported_script_prints_anywhere(encoding, output, table, tmp_path):
    arguments = argparse.ArgumentParser()
    report.add_arguments(arguments)
    script = tmp_path / "table-analysis.py"
    script.write_bytes(script_file(*open_study(arguments.parse_args([table]), ""))[0])
    written = output(encoding, console=True)
    with contextlib.chdir(tmp_path):
        runpy.run_path(str(script))
    assert rb"\u6771\u4eac" in written.getvalue()


def test_a_pipe_that_windows_has_closed_is_no_error(table, tmp_path, monkeypatch):
    def closed(content):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(report, "_print", closed)
    with (tmp_path / "pipe").open("w") as pipe:
        monkeypatch.setattr(sys, "stdout", pipe)
        assert main(["report", table]) == 0


def test_suggested_flags_are_quoted_for_the_prompt_of_windows(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    assert override_as_flags("sheet", "Wave 1") == '--sheet "Wave 1"'
    assert override_as_flags("weight", False) == '--weight ""'
