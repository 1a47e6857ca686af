import numpy as np
import psutil
import pytest

from benchmarks.tables import structured_table

from .. import reference


def ellipses(page, layer="marks"):
    outlines = [shape["xy"] for shape in page.shapes("map", layer) if shape.get("fill") == 0.06]
    return [np.reshape(outline, (-1, 2)) for outline in outlines]


def test_one_switch_draws_ellipses_that_a_link_reproduces(page, other_page, server):
    page.example("nels").button("Ellipses")
    drawn = ellipses(page)
    assert len(drawn) == 25
    assert "95% confidence ellipses" in page.text(".legend")
    assert len([shape for shape in page.shapes("scree") if shape.get("r") == 1]) >= 500
    link = page.share()
    server.stop()
    for path in (server.home / "cache").glob("*/*"):
        path.unlink()
    server.start()
    np.testing.assert_equal(ellipses(other_page.open(link)), drawn)
    for size in (1366, 768), (1024, 700), (390, 844):
        page.browser.set_viewport(*size)
        page.settle()
        area = page.run("return plots.get('map').scale.area")
        places = (np.vstack(ellipses(page)) - [area["x"], area["y"]]) / [area["w"], area["h"]]
        assert 0 < places.min() < places.max() < 1
        assert page.cut_off("[role=tab], .legend button, .key > span") == []
    script = """
    const { framing } = await load("plots/framing");
    const area = { x: 0, y: 0, w: 600, h: 400 }, points = [-1, 1, -1, 1];
    return [[], [[-99, 99, 0, 1]]].map((outlines) => framing(area, points, outlines).kx);
    """
    alone, beside_a_huge_ellipse = page.run(script)
    assert beside_a_huge_ellipse == pytest.approx(alone)


def test_a_selected_point_shows_its_replicates_mostly_inside_its_ellipse_even_when_flipped(page):
    page.example("nels").button("Ellipses")
    page.menu("Map options", "Flip left and right")
    page.select("CRAFT")
    page.wait_for_text("[data-panel=numbers]", "bootstrap samples")
    page.settle()
    assert ellipses(page) == []
    [outline] = ellipses(page, "highlights")
    corner = page.run(
        "const b = plots.get('map').element.getBoundingClientRect(); return [b.x, b.y]"
    )
    centre = outline[:-1].mean(axis=0)
    np.testing.assert_allclose(centre + corner, page.marks()["CRAFT"], atol=0.5)
    dots = [
        (each["x"], each["y"]) for each in page.shapes("map", "highlights") if each.get("r") == 1.3
    ]
    offsets = np.array(dots) - corner - centre
    shape = np.linalg.inv(2 * np.cov(outline[:-1].T, bias=True))
    inside = np.einsum("ij,jk,ik->i", offsets, shape, offsets) <= 1
    assert 0.9 < inside.mean() < 0.995


def test_percentages_and_a_revised_map_say_why_there_are_no_ellipses(page, tmp_path):
    (tmp_path / "shares.csv").write_text(",a,b,c\nx,10%,25%,40%\ny,30%,12%,9%\nz,55%,41%,20%\n")
    page.upload(tmp_path / "shares.csv").button("Ellipses")
    assert "not counts" in page.text(".legend")
    assert "not counts" in page.text("[data-panel=scree]")
    assert ellipses(page) == []
    page.example("caithness").button("Ellipses")
    page.mode("map", "move")
    start = page.marks()["Blue"]
    page.drag(start, start + 30)
    assert "revised by hand" in page.text(".legend")
    assert ellipses(page) == []


def test_the_tree_is_cut_by_a_click_into_factominers_clusters(page):
    page.example("doctorates").set_dims(1, 2)
    page.button("Clusters")
    page.choose("clusters.side", "rows")
    expected = reference.peer("ward_doctorates_2d")["results"]["partition"]
    for count in 2, 3:
        cut = next(s for s in page.shapes("clusters") if s.get("action", {}).get("value") == count)
        page.click([cut["x"], cut["y"]])
        for panel in "map", "spin":
            colors = {s["names"][0]: s["color"] for s in page.shapes(panel) if s.get("names")}
            pairs = {(colors[label], cluster) for label, cluster in expected[f"k{count}"].items()}
            assert len(pairs) == len({color for color, _ in pairs}) == count
        assert f"Cluster {count}" in page.text("[data-plot=map]")


def test_a_point_that_makes_an_axis_is_flagged_and_made_supplementary_in_one_click(page, tmp_path):
    table = reference.table("doctorates")
    table.loc["Alchemy"] = [0, 0, 0, 0, 2500, 0, 0, 0]
    table.to_csv(tmp_path / "outlier.csv")
    page.upload(tmp_path / "outlier.csv").button("Influence")
    assert "Alchemy makes Dim 1" in page.text("[data-panel=influence]")
    page.button("Make supplementary", "[data-panel=influence]")
    share = reference.peer("ca_doctorates")["results"]["explained"]["dim1"]
    assert f"Dim 1 ({share:.1%})" in page.text("[data-panel=map]")


@pytest.fixture
def long_job(page, tmp_path):
    """A page whose bootstrap has begun and will take a good while."""
    structured_table(400, 60).to_csv(tmp_path / "large.csv")
    page.upload(tmp_path / "large.csv")
    page.option("stability.replicates", "10000")
    page.button("Ellipses")
    wait_for_progress(page)
    return page


def wait_for_progress(page, bar="#job"):
    script = "return document.querySelector(arguments[0])?.value"
    page.until(lambda: page.driver.execute_script(script, f"{bar} progress"), 90)


def has_ended(process):
    """An orphan stays a zombie where nothing collects it, as in a container."""
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def job_process(server):
    """The job is a child of the server's fork server."""
    parent = psutil.Process(server.process.pid)
    [job] = [each for child in parent.children() for each in child.children()]
    return job


def test_a_long_job_leaves_the_page_usable_outlasts_reloads_and_can_be_cancelled(long_job, server):
    page, job = long_job, job_process(server)
    page.choose("scaling", "row")
    assert page.find("#job").is_displayed()
    for _ in range(2):
        page.reload()
        wait_for_progress(page)
    assert job_process(server) == job
    page.button("Cancel", "#job")
    page.until(lambda: not job.is_running())
    assert not page.all("#job")
    assert page.find("[data-option='stability.ellipses']").get_attribute("aria-checked") == "false"


def test_a_job_ends_with_a_crashed_server_and_resumes_after_it(long_job, server):
    page, job = long_job, job_process(server)
    server.kill()
    page.until(lambda: has_ended(job))
    page.until(lambda: page.find("#outage").is_displayed())
    server.start()
    wait_for_progress(page)
    resumed = job_process(server)
    page.button("Spreadplot")
    page.until(lambda: has_ended(resumed))


def test_a_job_whose_process_dies_says_so_and_a_shorter_one_finishes(long_job, server):
    page = long_job
    job_process(server).kill()
    page.wait_for_text("#job", "stopped before it was done")
    page.option("stability.replicates", "200")
    assert len(page.until(lambda: ellipses(page), 90)) == 150
    assert not page.all("#job")
