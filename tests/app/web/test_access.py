"""Hosts, origins, the password, limits and logs. All requests go to Flask's test client."""

import io
import logging
import time

import pytest
from spreadplot.settings import Settings
from spreadplot.web.server import create_app

from ..conftest import Session
from .test_links import survey

TABLE = b",x,y,z\na,30,10,4\nb,10,30,9\nc,20,20,35\n"
PASSWORD = "crème brûlée"


@pytest.fixture
def serve(tmp_path):
    """Each call stands for another process on the same store."""
    return lambda **settings: create_app(Settings(home=tmp_path, **settings)).server


def upload(client, content=TABLE, **options):
    return client.post("/api/datasets", data={"file": (io.BytesIO(content), "t.csv")}, **options)


def sign_in(client, password=PASSWORD, page="/", **options):
    return client.post("/login", data={"password": password, "page": page}, **options)


def job_refusal(client, context):
    response = client.post(f"/_ui/a/{context['id']}/job", json={"analysis": context["analysis"]})
    return response.json["error"]


@pytest.mark.slow
def test_a_loopback_server_answers_only_under_its_own_names(serve):
    client = serve(allowed_hosts="plots.example, Other.example:8443").test_client()
    for host in "localhost:8050", "127.0.0.1", "[::1]:80", "plots.example", "other.example":
        assert client.get("/", headers={"Host": host}).status_code == 200
    for host in "evil.example", "localhost.evil.example", "127.0.0.1.evil.example":
        refused = client.get("/", headers={"Host": host})
        assert (refused.status_code, "ALLOWED_HOSTS" in refused.json["error"]) == (403, True)
    forged = {"Host": "evil.example", "X-Forwarded-Host": "localhost"}
    assert serve(trusted_proxies=1).test_client().get("/", headers=forged).status_code == 403
    public = serve(host="0.0.0.0").test_client()
    assert public.get("/", headers={"Host": "any.example"}).status_code == 200


@pytest.mark.slow
def test_writes_from_other_sites_are_refused(client):
    for headers, status in [
        ({}, 201),
        ({"Origin": "http://localhost"}, 201),
        ({"Origin": "https://proxy.example", "Sec-Fetch-Site": "same-origin"}, 201),
        ({"Origin": "http://evil.example"}, 403),
        ({"Origin": "http://localhost:9999"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "same-site"}, 403),
        ({"Sec-Fetch-Site": "cross-site"}, 403),
    ]:
        assert upload(client, headers=headers).status_code == status, headers


def test_every_response_restricts_the_browser(client):
    for path in "/", "/healthz", "/a/unknown", "/nowhere":
        headers = client.get(path).headers
        policy = dict(part.split(" ", 1) for part in headers["Content-Security-Policy"].split("; "))
        assert policy["default-src"] == policy["frame-ancestors"] == "'none'"
        assert "unsafe" not in policy["script-src"]
        assert headers["Referrer-Policy"] == "no-referrer"


def test_libraries_log_neither_ids_nor_the_messages_of_errors(app, caplog):
    secret = "Ann" + " Smith"
    for logger in logging.getLogger("waitress"), app.server.logger:
        try:
            raise KeyError(secret)
        except KeyError:
            logger.exception("Exception while serving %s", "/plots/_ui/a/Zm9v-YmFy_/scene")
    assert caplog.text.count("/_ui/a/<id>/scene") == caplog.text.count("\nKeyError") == 2
    assert "Zm9v" not in caplog.text
    assert secret not in caplog.text


def test_without_the_password_no_route_answers(serve):
    server = serve(password=PASSWORD)
    client = server.test_client()
    assert client.get("/healthz").status_code == 200
    for rule in server.url_map.iter_rules():
        if not rule.rule.startswith(("/healthz", "/login", "/assets-")):
            _, path = rule.build(dict.fromkeys(rule.arguments, "a"))
            for method in rule.methods:
                assert client.open(path, method=method).status_code == 401, (method, path)
    assert 'type="password"' in client.get("/").text


@pytest.mark.slow
def test_signing_in_holds_in_every_process_until_the_password_changes(serve):
    client = serve(password=PASSWORD).test_client()
    assert "not the password" in sign_in(client, "guess").text
    assert sign_in(client, page="/a/abc").location == "/a/abc"
    assert sign_in(client, page="//evil.example").location == "/"
    for password, status in (PASSWORD, 200), ("another", 401):
        other = serve(password=password).test_client()
        other.set_cookie("spreadplot_pass", client.get_cookie("spreadplot_pass").value)
        assert other.get("/").status_code == status
    client.post("/_ui/logout")
    assert client.get("/").status_code == 401


def test_a_program_sends_the_password_in_a_header(serve):
    client = serve(password=PASSWORD).test_client()
    assert "Authorization: Bearer" in upload(client).json["error"]
    assert upload(client, headers={"Authorization": "Bearer guess"}).status_code == 401
    sent = f"Bearer {PASSWORD}".encode().decode("latin-1")
    assert upload(client, headers={"Authorization": sent}).status_code == 201


@pytest.mark.slow
def test_guessing_is_slowed_across_processes(serve, monkeypatch):
    first, second = (serve(password=PASSWORD).test_client() for _ in range(2))
    for _ in range(5):
        assert sign_in(first, "guess").status_code == 401
        assert upload(second, headers={"Authorization": "Bearer guess"}).status_code == 401
    refused = sign_in(second)
    assert (refused.status_code, "too many wrong" in refused.text) == (429, True)
    assert 0 < int(refused.headers["Retry-After"]) <= 60
    assert sign_in(second, environ_base={"REMOTE_ADDR": "192.0.2.7"}).status_code == 303
    later = time.time() + 61
    monkeypatch.setattr(time, "time", lambda: later)
    assert [sign_in(first, "guess").status_code for _ in range(2)] == [401, 429]


@pytest.mark.slow
@pytest.mark.parametrize("open_links", [False, True])
def test_a_guest_explores_a_link_and_nothing_else(serve, open_links):
    server = serve(password=PASSWORD, open_links=open_links)
    sender, guest = Session(server.test_client()), Session(server.test_client())
    sign_in(sender.client)
    link = sender.upload(TABLE).post("share").json
    assert link["needs_password"] is not open_links
    assert guest.client.get(f"/a/{link['id']}").status_code == (200 if open_links else 401)
    if not open_links:
        return
    guest.open(link["id"]).set("scaling", "row").open(guest.id)
    assert guest.post("report").status_code == 200
    assert guest.post("job").status_code == 200
    assert guest.client.post(f"/_ui/a/{guest.id}/job/leave", json={"ticket": {}}).status_code == 200
    for operation in "share", "points", "preview":
        assert guest.post(operation).status_code == 401
    sender.client.delete_cookie("spreadplot_owner")
    ownerless = upload(sender.client).json["url"]
    for path in "/", "/_ui/library", f"/a/{sender.id}", ownerless, f"/_ui{ownerless}":
        assert guest.client.get(path).status_code == 401
    assert upload(guest.client).status_code == 401
    assert guest.client.post("/_ui/examples/caithness").status_code == 401
    context = {"id": ownerless.rpartition("/")[2], "analysis": sender.analysis}
    assert guest.client.post("/_ui/data/sheet", json={"context": context}).status_code == 401
    assert "password" in job_refusal(guest.client, context)


@pytest.mark.slow
def test_an_analysis_opens_only_for_its_owner(app, session, other_session):
    session.upload(TABLE)
    stranger, context = other_session.client, {"id": session.id, "analysis": session.analysis}
    assert stranger.get(f"/a/{session.id}").status_code == 403
    assert "press Share" in stranger.get(f"/_ui/a/{session.id}").json["error"]
    bodies = {"frame": {"action": {"type": "move", "keys": ["r:a"], "delta": [1, 1]}}}
    for rule in app.server.url_map.iter_rules():
        if rule.rule.startswith("/_ui/a/<id>/"):
            operation = rule.rule.removeprefix("/_ui/a/<id>/").replace("<kind>", "project")
            body = {"analysis": session.analysis} | bodies.get(operation, {})
            response = stranger.post(f"/_ui/a/{session.id}/{operation}", json=body)
            assert response.status_code == 403, operation
    assert stranger.post("/_ui/data/sheet", json={"context": context}).status_code == 403
    assert "press Share" in job_refusal(stranger, context)
    assert stranger.get(upload(app.server.test_client()).json["url"]).status_code == 200


@pytest.mark.slow
def test_rates_are_limited_across_processes(serve):
    first, second = (serve(uploads_per_hour=2, shares_per_hour=1) for _ in range(2))
    session, other = Session(first.test_client()), Session(second.test_client())
    session.upload(TABLE)
    other.example("caithness")
    refused = upload(other.client)
    assert refused.status_code == 429
    assert "limit is 2 an hour. Try again in 30 minutes." in refused.json["error"]
    assert upload(other.client, environ_base={"REMOTE_ADDR": "192.0.2.7"}).status_code == 201
    assert [session.post("share").status_code for _ in range(2)] == [201, 200]
    assert other.post("share").status_code == 429


@pytest.mark.slow
def test_jobs_are_limited_however_they_are_asked_for(serve, monkeypatch):
    session = Session(serve(jobs_per_hour=1).test_client()).upload(TABLE)
    monkeypatch.setattr("spreadplot.studies.stability.INLINE_SECONDS", 0)
    session.set("stability.replicates", 50).set("stability.ellipses", True)
    assert session.post("scene", compute_inline=True).status_code == 200
    session.set("stability.seed", 1)
    assert session.post("scene", compute_inline=True).status_code == 429
    assert session.post("export/xlsx").status_code == 429
    context = {"id": session.id, "analysis": session.analysis}
    assert "Too many long computations" in job_refusal(session.client, context)


@pytest.mark.slow
def test_a_full_store_refuses_more_until_something_is_deleted(serve):
    session = Session(serve(max_storage_mb=1).test_client())
    large = TABLE + b"\n" * 600_000
    session.upload(large)
    refused = upload(session.client, large)
    assert (refused.status_code, "limit of 1 MB" in refused.json["error"]) == (413, True)
    session.set("scaling", "row")
    selection = [f"r:{number:01000}" for number in range(500)]
    large_view = {"view": {"selection": selection}}
    assert session.client.post(f"/_ui/a/{session.id}/view", json=large_view).status_code == 413
    session.client.post(f"/_ui/library/{session.id}/delete")
    assert upload(session.client, large).status_code == 201


@pytest.mark.slow
def test_choices_that_do_not_fit_the_data_are_no_fault_of_the_server(session):
    session.upload(TABLE)
    for name in "include", "source", "limits":
        preview = session.client.post(f"/_ui/a/{session.id}/preview", json={"options": {name: 1}})
        assert preview.status_code == 400
    session.analysis["table"]["crosstab"] = {"rows": "no", "columns": "such"}
    assert session.post("scene").status_code == 200
    session.upload(survey())
    move = {"side": "columns", "scaling": "symmetric", "dims": [1], "points": {"B": [1]}}
    session.analysis["moves"] = [move]
    assert "does not fit" in session.post("scene").json["error"]


def test_a_malformed_callback_is_refused(client):
    known = {"id": "job-result", "property": "data"}
    for call in [], {}, {"output": "no.such", "outputs": known, "inputs": [known]}:
        assert client.post("/_dash-update-component", json=call).status_code == 400
    assert "cannot be used" in job_refusal(client, {"id": "any", "analysis": 3})
