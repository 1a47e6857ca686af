import io
import signal
from contextlib import closing

import numpy as np
import pandas as pd
import psutil
import pytest
from redis import ConnectionError
from spreadplot.cli import main
from spreadplot.settings import Settings
from spreadplot.storage.cache import Cache
from spreadplot.storage.redis_cache import connect
from spreadplot.storage.store import NotFound, Store

from benchmarks.tables import structured_table

from .. import reference
from ..browser.page import Page
from ..browser.test_stability import ellipses, has_ended, wait_for_progress
from ..browser.test_stability import job_process as process_of
from ..clients import Client
from ..servers import Server
from ..waiting import finished, until
from .daemons import Redis, Worker

TABLE = reference.table("doctorates").to_csv()


def start_bootstrap(browser, site, replicates):
    client = Client(site.first.url).upload(structured_table(400, 60).to_csv())
    client.set("stability.replicates", replicates)
    page = Page(browser, site.second.url).open(f"/a/{client.share()}")
    page.button("Ellipses")
    return page


def same_visitor(page, server):
    cookies = {each["name"]: each["value"] for each in page.driver.get_cookies()}
    return Client(server.url, cookies).open(page.analysis_id())


def job_process(page, site):
    wait_for_progress(page)
    return process_of(site.worker)


def test_upload_through_one_server_and_drag_through_the_other(site, browser):
    link = Client(site.first.url).upload(TABLE).share()
    assert site.redis.client.keys("spreadplot:cache:*")
    page = Page(browser, site.second.url).open(f"/a/{link}")
    page.mode("map", "move")
    before = page.marks()
    target = before["Anthropology"] + [-70, -90]
    page.hold(before["Anthropology"], target)
    page.until(lambda: np.abs(page.marks()["1960"] - before["1960"]).max() > 1)
    page.mouse("Released", target)
    page.settle()
    assert len(same_visitor(page, site.first).analysis["moves"]) == 1
    assert Client(site.first.url).open(link).analysis["moves"] == []
    for server in site.first, site.second:
        assert [path for path in server.home.iterdir() if path.suffix != ".log"] == []


def test_the_worker_runs_a_bootstrap_that_both_servers_then_have(site, browser):
    page = start_bootstrap(browser, site, 1000)
    assert page.run("return scene.job")
    assert len(page.until(lambda: ellipses(page), 120)) == 150
    assert same_visitor(page, site.first).scene["job"] is None
    assert psutil.Process(site.second.process.pid).children() == []


def test_cancelling_stops_the_workers_process(site, browser):
    page = start_bootstrap(browser, site, 10000)
    process = job_process(page, site)
    page.reload()
    assert job_process(page, site) == process
    page.button("Cancel", "#job")
    page.until(lambda: not process.is_running())


def test_deleting_stops_the_workers_process_and_clears_redis(site, monkeypatch):
    before = set(site.redis.client.keys("spreadplot:cache:*"))
    client = Client(site.first.url).upload(structured_table(400, 60).to_csv())
    client.set("stability.replicates", 10000).set("stability.ellipses", True)
    until(lambda: client.post("job").json()["progress"])
    process = process_of(site.worker)
    for name, value in site.variables.items():
        monkeypatch.setenv(name, value)
    assert main(["delete", client.id]) == 0
    until(lambda: has_ended(process))
    assert set(site.redis.client.keys("spreadplot:cache:*")) <= before


def test_a_spawning_worker_exports_over_tls_and_checks_the_certificate(tmp_path):
    with Redis(tls=True) as redis:
        with pytest.raises(ConnectionError, match="certificate verify failed"):
            connect(redis.url).ping()
        variables = {"SPREADPLOT_REDIS_URL": redis.url, "SSL_CERT_FILE": str(redis.certificate)}
        worker = Worker(variables, start_method="spawn")
        with worker, Server(worker.folder, variables) as server:
            client = Client(server.url).upload(structured_table(8000, 8).to_csv())
            assert client.post("export/csv").status_code == 202
            assert len(pd.read_csv(io.BytesIO(finished(client, "export/csv").content))) == 8008
            worker.process.terminate()
            assert worker.process.wait(30) == 0


def test_a_dead_worker_ends_its_job_with_a_message(site, browser):
    page = start_bootstrap(browser, site, 10000)
    job_process(page, site)
    site.worker.kill()
    page.wait_for_text("#job", "stopped before it was done")
    page.button("Try again", "#job")
    page.wait_for_text("#job", "No worker is running")
    site.worker.start()
    page.option("stability.replicates", "1000")
    assert len(page.until(lambda: ellipses(page), 120)) == 150


def test_without_redis_only_long_jobs_wait(site, browser):
    client = Client(site.first.url).upload(TABLE)
    site.redis.kill()
    assert Client(site.second.url).open(client.share()).coords == client.coords
    page = start_bootstrap(browser, site, 1000)
    page.wait_for_text("#job", "cannot reach its queue")
    site.redis.start()
    page.until(lambda: site.redis.client.keys("spreadplot:workers:*"), 60)
    page.button("Try again", "#job")
    assert len(page.until(lambda: ellipses(page), 120)) == 150


def test_a_redis_that_hangs_only_costs_time(site):
    client = Client(site.first.url).upload(TABLE)
    link = client.share()
    site.redis.process.send_signal(signal.SIGSTOP)
    try:
        assert Client(site.second.url).open(link).coords == client.coords
    finally:
        site.redis.process.send_signal(signal.SIGCONT)


def test_forgetting_removes_one_datasets_entries_from_redis(site):
    settings = Settings(redis_url=site.redis.url)
    for dataset in "one", "other":
        Cache(settings).put(dataset, "fit", dataset)
    assert Cache(settings).get("one", "fit") == "one"
    Cache(settings).forget("one")
    assert [Cache(settings).get(each, "fit") for each in ("one", "other")] == [None, "other"]


def test_an_unreachable_database_gives_a_message_and_loses_nothing(site, postgres):
    client = Client(site.first.url).upload(TABLE)
    link, expected = client.share(), client.coords
    postgres.stop()
    for response in client.get("/healthz"), client.post("share"), client.send_file(TABLE):
        assert response.status_code == 503
        assert "cannot reach its database" in response.json()["error"]
        assert str(postgres.port) not in response.text
    postgres.start()
    assert client.open(link).coords == Client(site.second.url).open(link).coords == expected


def test_a_large_file_goes_into_postgresql_and_out_again(postgres):
    content = np.random.default_rng(0).bytes(20 * 2**20)
    with closing(Store(Settings(database_url=postgres.new_database()))) as store:
        id = store.add_upload(io.BytesIO(content), name="a", owner=None)
        upload = store.upload(id)
        assert upload.open().read() == content
        store.discard_upload(id)
        with pytest.raises(NotFound):
            upload.open().read()


@pytest.mark.parametrize("by_way_of_sqlite", [False, True])
def test_a_backup_restores(site, postgres, tmp_path, monkeypatch, by_way_of_sqlite):
    client = Client(site.first.url).upload(TABLE).set("scaling", "row")
    link, expected, file = client.share(), client.coords, str(tmp_path / "backup")
    monkeypatch.setenv("SPREADPLOT_HOME", str(tmp_path / "home"))
    monkeypatch.setenv("SPREADPLOT_DATABASE_URL", site.variables["SPREADPLOT_DATABASE_URL"])
    assert (main(["backup", file]), main(["restore", file])) == (0, 1)
    if by_way_of_sqlite:
        monkeypatch.delenv("SPREADPLOT_DATABASE_URL")
        assert main(["restore", file]) == 0
        file += "-again"
        assert main(["backup", file]) == 0
    monkeypatch.setenv("SPREADPLOT_DATABASE_URL", url := postgres.new_database())
    assert main(["restore", file]) == 0
    with Server(tmp_path / "new", {"SPREADPLOT_DATABASE_URL": url}) as server:
        client.url = server.url
        assert client.get(f"/_ui/a/{client.id}").json()["owned"]
        assert client.open(link).coords == expected
