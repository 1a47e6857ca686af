import pytest

import corrlib
from tests import reference

SMOKE = reference.table("smoke")
FIT = corrlib.ca(SMOKE)


@pytest.mark.parametrize(
    ("fit", "view", "said", "unsaid"),
    [
        (FIT, FIT.map(), "only a rough guide", "Hollow"),
        (FIT, FIT.map("row"), "each row lies at their average", "rough guide"),
        (FIT, FIT.map("symbiplot"), "No distance on this map", "profiles differ"),
        (FIT, FIT.map("column_contribution"), "the farther out a row lies", "their average"),
        (FIT, FIT.map(dims=2), "only left and right count", "Both axes"),
        (FIT, FIT.map().move(rows={"SM": [0, 0]}), "revised map accounts", "profiles differ"),
        (
            part := corrlib.ca(SMOKE, subset_rows=["SM", "JM"]),
            part.map("column"),
            "within the subset",
            "their average",
        ),
        (corrlib.ca(SMOKE, supplementary_rows=["SM"]), None, "Hollow marks", "revised map"),
        (corrlib.ca(SMOKE, n_dims=2), None, "as far as dimension 2", "Each dimension"),
    ],
)
def test_a_caption_describes_what_is_drawn(fit, view, said, unsaid):
    page = fit.report(view=view).to_html()
    assert said in page
    assert unsaid not in page
