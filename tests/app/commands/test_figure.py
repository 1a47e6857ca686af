"""`spreadplot figure`."""

from xml.etree import ElementTree

import pytest
from PIL import Image
from spreadplot.cli import main
from spreadplot.commands.figure import PLOTS
from spreadplot.exports.figures import PICTURES

from tests import reference

DOCTORATES, SURVEY = (reference.FOLDER / f"tables/{name}.csv" for name in ("doctorates", "wg93"))


def figure(*words):
    return main(["figure", *map(str, words)])


def texts(path):
    return {each.text for each in ElementTree.parse(path).iterfind(".//{*}text")}


def test_every_picture_of_the_page_is_on_offer():
    assert tuple(PICTURES) == PLOTS


@pytest.mark.slow
def test_the_flags_shape_the_figure_and_the_words_are_printed(tmp_path, capsys):
    flags = "--exclude-rows", "Physics", "--title", "Degrees", "--no-legend"
    assert figure(DOCTORATES, "-o", tmp_path / "a.svg", *flags) == 0
    assert {"Degrees", "Biology"} <= texts(tmp_path / "a.svg")
    assert not {"Physics", "Rows"} & texts(tmp_path / "a.svg")
    assert "Excluded rows: “Physics”." in capsys.readouterr().out
    assert figure(DOCTORATES, "-o", tmp_path / "a.svg", "--labels", "none") == 0
    assert "Biology" not in texts(tmp_path / "a.svg")
    size = "--width", 50.8, "--height", 50.8, "--dpi", 100, "--greyscale"
    assert figure(SURVEY, "-o", tmp_path / "a.png", *size) == 0
    image = Image.open(tmp_path / "a.png").convert("RGB")
    assert image.size == (200, 200)
    assert all(len(set(color)) == 1 for _, color in image.getcolors())
    assert "labels" in capsys.readouterr().err


@pytest.mark.slow
def test_a_project_gives_the_figure_as_prepared(session, tmp_path):
    session.example("doctorates").set("figure.size", "column").set("display.labels", 5)
    view = {"zooms": [[-0.2, 0.2, -0.1, 0.1]], "frame": session.scene["frame"]}
    project, output = tmp_path / "a.spreadplot", tmp_path / "a.svg"
    project.write_bytes(session.post("export/project", view=view).data)
    assert figure(project, "-o", output) == 0
    assert output.read_bytes() == session.post("export/svg", view=view).data
    assert output.read_bytes() != session.post("export/svg").data
    # The zoom belongs to the axes that it was made on.
    assert figure(project, "-o", output, "--scaling", "row") == 0
    assert output.read_bytes() == session.set("scaling", "row").post("export/svg").data


@pytest.mark.parametrize(
    ("name", "flags", "words"),
    [
        ("a.jpg", [], "must end in .pdf"),
        ("a.svg", ["--width", "5"], "at least 30"),
        ("a.svg", ["--plot", "associations"], "no picture called"),
        ("a.svg", ["--plot", "clusters"], "Choose what to cluster"),
        ("missing/a.svg", [], "cannot be written"),
    ],
)
def test_a_refusal_names_its_cause(tmp_path, capsys, name, flags, words):
    assert figure(DOCTORATES, "-o", tmp_path / name, *flags) == 1
    assert words in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
