import contextlib
import pickle

import pytest

import corrlib
from tests import reference


def results():
    table = reference.table("smoke")
    fit = corrlib.ca(table, supplementary_rows=["SC"]).flip(1)
    moved = fit.map("row").move(rows={"SM": [0.1, 0.2]})
    boot, tree = fit.bootstrap(10), fit.clusters()
    report = fit.report("detailed", view=moved, bootstrap=boot, clusters={"rows": tree.cut(2)})
    reading = corrlib.read("data/wg93.csv")
    survey = corrlib.mca(reading.frame[list("ABC")].astype(str)[:60]).flip(2)
    view = survey.map()
    return [
        *(fit, fit.rows, fit.chi_square, fit.summary(), fit.random_tables(10), boot.flip(2), tree),
        *(moved, report.with_section("More", "Text.", {"Mine": table})),
        *(survey, view, survey.bootstrap(5), survey.summary(), survey.report("detailed")),
        view.move(columns={view.columns.index[0]: [0.1, 0.2]}),
        corrlib.square(table.to_numpy()[:4]),
        *(reading, corrlib.preview("data/nels.csv"), corrlib.Limits()),
        *(fit.figure(moved), fit.figure(bootstrap=boot), survey.figure(join=["A"])),
        corrlib.Group(iter(["SM"]), color="teal"),
        corrlib.Notice(text="Guessed."),
        corrlib.Alternative(label="Otherwise", options={"header": False}),
        corrlib.DataError("Bad.", cells=((1, 2),)),
    ]


def shown(result):
    return result.to_html() if isinstance(result, corrlib.Report) else repr(result)


@pytest.mark.slow
def test_every_public_result_survives_pickling_with_its_caches_filled():
    every = results()
    public = [getattr(corrlib, name) for name in corrlib.__all__]
    assert {each for each in public if isinstance(each, type)} <= set(map(type, every))
    for result in every:
        for name in dir(result):
            with contextlib.suppress(corrlib.DataError):
                if not name.startswith("_"):
                    getattr(result, name)
        before = shown(result)
        assert shown(pickle.loads(pickle.dumps(result))) == before
    assert pickle.loads(pickle.dumps(every[-1])).cells == ((1, 2),)
    sets = corrlib.ca([[3, 1], [1, 3]]).map().sets
    assert pickle.loads(pickle.dumps(sets))["rows"].equals(sets["rows"])
