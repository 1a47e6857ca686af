"""A store of the first release, with a zoom, an outline and a dragged label in each record."""

import gzip
import json
from pathlib import Path

import numpy as np
import pytest
from spreadplot.model.fingerprint import fingerprint
from spreadplot.model.survey_choices import SurveyChoices, Variable
from spreadplot.model.table_choices import TableChoices
from spreadplot.settings import Settings
from spreadplot.web.server import create_app

STORES = Path(__file__).parents[1] / "stores"
RELEASED = json.loads((STORES / "zoomed-0002.json").read_text())


@pytest.fixture(scope="module")
def owner(tmp_path_factory):
    home = tmp_path_factory.mktemp("released")
    content = gzip.decompress((STORES / "zoomed-0002.sqlite.gz").read_bytes())
    (home / "spreadplot.sqlite").write_bytes(content)
    client = create_app(Settings(home=home)).server.test_client()
    client.set_cookie("spreadplot_owner", RELEASED["owner_cookie"])
    return client


@pytest.mark.parametrize("name", RELEASED["records"])
def test_a_released_record_keeps_its_picture_zoom_and_labels(owner, name):
    then = RELEASED["records"][name]
    now = owner.get(f"/_ui/a/{then['id']}").json
    view, points = now["view"], now["scene"]["points"]
    # The page drops zooms and outlines unless these two are equal.
    assert view["frame"] == now["scene"]["frame"]
    assert (view["zooms"], len(view["regions"])) == ([[-0.3, 0.4, -0.2, 0.25]], 1)
    assert now["scene"]["marking"]["offsets"] == {"0": [20, -15]}
    assert points["label"][:4] == then["labels"]
    np.testing.assert_allclose([axis[:4] for axis in points["coords"]], then["coords"], atol=1e-5)


def test_a_new_field_changes_the_hash_only_when_it_is_used():
    class LaterTable(TableChoices):
        transform: str = "none"

    class LaterVariable(Variable):
        short_name: str | None = None

    def survey(variable):
        return SurveyChoices(variables={"age": variable})

    roles = {"rows": {"a": "excluded"}}
    assert fingerprint(LaterTable(**roles)) == fingerprint(TableChoices(**roles))
    assert fingerprint(LaterTable(transform="log")) != fingerprint(TableChoices())
    assert fingerprint(survey(LaterVariable())) == fingerprint(survey(Variable()))
    assert fingerprint(survey(LaterVariable(short_name="A"))) != fingerprint(survey(Variable()))
