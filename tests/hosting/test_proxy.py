"""Through nginx, with HTTPS and a path prefix."""

import re

import numpy as np
import pytest
import requests

from benchmarks.tables import structured_table

from .. import reference
from ..browser.page import Page
from ..browser.test_data_view import cell, reads, show
from ..browser.test_stability import ellipses
from ..servers import Server
from .daemons import Nginx

TABLE = reference.table("doctorates")
SETTINGS = {"SPREADPLOT_PATH_PREFIX": "/spreadplot", "SPREADPLOT_TRUSTED_PROXIES": "1"}


@pytest.fixture(scope="module")
def nginx(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("app"), SETTINGS) as server, Nginx(server.url) as nginx:
        yield nginx


@pytest.fixture
def page(nginx, browser):
    browser.driver.execute_cdp_cmd("Security.setIgnoreCertificateErrors", {"ignore": True})
    page = Page(browser, f"{nginx.url}/spreadplot/")
    yield page
    assert page.errors() == []


def test_addresses_cookies_and_compression(nginx):
    with requests.Session() as http:
        http.trust_env, http.verify = False, str(nginx.certificate)
        http.headers["Accept-Encoding"] = "gzip"
        start = http.get(f"{nginx.url}/spreadplot")
        assert [cookie.secure for cookie in http.cookies] == [True]
        files = {"file": ("table.csv", TABLE.to_csv())}
        path = http.post(f"{nginx.url}/spreadplot/api/datasets", files=files).json()["url"]
        assert path.startswith("/spreadplot/a/")
        scripts = re.findall(r'src="([^"]+)"', start.text)
        assert scripts
        for each in path, path.replace("/a/", "/_ui/a/"), *scripts:
            response = http.get(nginx.url + each)
            assert response.status_code == 200
            assert response.headers["Content-Encoding"] == "gzip"


def test_upload_drag_share_and_see_the_data(page, tmp_path):
    TABLE.to_csv(tmp_path / "table.csv")
    page.upload(tmp_path / "table.csv").mode("map", "move")
    before = page.marks()
    target = before["Anthropology"] + [-70, -90]
    page.hold(before["Anthropology"], target)
    page.until(lambda: np.abs(page.marks()["1960"] - before["1960"]).max() > 1)
    page.mouse("Released", target)
    page.settle()
    link = page.share()
    assert link.startswith(f"{page.url}a/")
    page.driver.delete_all_cookies()
    assert "explains" in page.open(link).text(".revised")
    show(page)
    reads(page, cell(0, 0), str(TABLE.iloc[0, 0]))


def test_a_job_reports_back(page, tmp_path):
    structured_table(400, 60).to_csv(tmp_path / "large.csv")
    page.upload(tmp_path / "large.csv").option("stability.replicates", "1000")
    page.button("Ellipses")
    assert page.run("return scene.job")
    assert len(page.until(lambda: ellipses(page), 120)) == 150
