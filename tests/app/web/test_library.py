"""The library's key, its boundary, and `spreadplot recover`, through Flask's test client."""

import io
import logging
import re
import sys
import time

import pytest
from spreadplot.cli import main
from spreadplot.settings import Settings
from spreadplot.storage.store import StoreError
from spreadplot.storage.store.ownership import Ownership
from spreadplot.web.access.library_key import LibraryKey
from spreadplot.web.access.owners import KEY_EXTENSION
from spreadplot.web.server import create_app

from ..conftest import Session

TABLE = b",x,y,z\na,30,10,4\nb,10,30,9\nc,20,20,35\n"
KEY = LibraryKey.new()
KEYED = f"/?key={KEY.secret}"
HOSTED = [
    {"host": "0.0.0.0"},
    {"allowed_hosts": "plots.example"},
    {"trusted_proxies": 1},
    {"path_prefix": "/plots"},
]
FROM_ELSEWHERE = [
    {"HTTP_X_FORWARDED_FOR": "192.0.2.7"},
    {"HTTP_FORWARDED": "for=192.0.2.7"},
    {"HTTP_X_REAL_IP": "192.0.2.7"},
    {"HTTP_VIA": "1.1 proxy"},
    {"SERVER_PROTOCOL": "HTTP/1.0"},
    {"REMOTE_ADDR": "192.0.2.7"},
]


@pytest.fixture
def serve(tmp_path, monkeypatch):
    monkeypatch.setenv("SPREADPLOT_HOME", str(tmp_path))

    def serve(**settings):
        server = create_app(Settings(home=tmp_path, **settings)).server
        server.extensions[KEY_EXTENSION] = KEY
        return server

    return serve


@pytest.fixture
def local(serve):
    return serve()


def visitor(server):
    return Session(server.test_client())


def member(server):
    session = visitor(server)
    assert session.client.get(KEYED, follow_redirects=True).status_code == 200
    return session


def listed(session, **options):
    return {entry["id"] for entry in session.client.get("/_ui/library", **options).json["entries"]}


def sent_by_a_program(server):
    file = {"file": (io.BytesIO(TABLE), "sent.csv")}
    return server.test_client().post("/api/datasets", data=file).json["url"]


def recovered(capsys, id):
    assert main(["recover", f"/a/{id}"]) == 0
    [address] = capsys.readouterr().out.split()
    return address


@pytest.mark.slow
def test_what_a_browser_owned_joins_the_library_which_opens_under_any_name(local):
    first = visitor(local).upload(TABLE)
    link = first.post("share").json["id"]
    waiting = first.client.post("/_ui/uploads", data={"file": (io.BytesIO(TABLE), "t.csv")}).json
    assert first.client.get(KEYED).location == "/"
    first.client.get("/")
    second = member(local)
    assert listed(first) == listed(second) == {first.id, link}
    assert second.open(first.id).set("scaling", "row").id == first.id
    for host in "127.0.0.1:8050", "[::1]:8050", "plots.localhost":
        other = visitor(local)
        other.client.get(KEYED, base_url=f"http://{host}")
        assert listed(other, base_url=f"http://{host}") == {first.id, link}
    assert second.client.post(f"/_ui/uploads/{waiting['id']}/read", json={}).status_code == 201


@pytest.mark.slow
def test_without_the_right_key_nothing_changes(local):
    mine, stranger = member(local).upload(TABLE), visitor(local).upload(TABLE)
    stranger.client.set_cookie(KEY.cookie_name, "library")
    for query in "key=", "key=é", f"key={KEY.secret[:-1]}", "ticket=", f"key={KEY.cookie_value}":
        refused = stranger.client.get(f"/?{query}")
        assert (refused.status_code, "nothing has changed" in refused.text) == (403, True)
    stranger.client.get("/")
    assert stranger.client.get(f"/a/{mine.id}").status_code == 403
    assert stranger.client.post(f"/_ui/library/{mine.id}/delete").status_code == 403
    assert (listed(mine), listed(stranger)) == ({mine.id}, {stranger.id})


def test_neither_the_key_nor_its_cookie_works_from_elsewhere(local):
    mine = member(local).upload(TABLE)
    for environ in FROM_ELSEWHERE:
        assert local.test_client().get(KEYED, environ_overrides=environ).status_code == 403
        assert listed(mine, environ_overrides=environ) == set()


@pytest.mark.slow
@pytest.mark.parametrize("settings", HOSTED)
def test_a_hosted_server_takes_no_key_and_keeps_those_who_gave_it_here(serve, local, settings):
    mine, hosted = member(local).upload(TABLE), serve(**settings)
    stranger = visitor(hosted)
    refused = stranger.client.get(KEYED)
    assert (refused.status_code, "your own computer" in refused.text) == (403, True)
    assert listed(stranger) == set()
    mine.client.application = hosted
    assert listed(mine) == {mine.id}
    assert listed(mine, headers={"X-Forwarded-For": "192.0.2.7"}) == set()


@pytest.mark.slow
def test_the_key_does_not_stand_in_for_the_password(serve, local):
    sender = visitor(local).upload(TABLE)
    mine = member(local).open(sender.post("share").json["id"]).set("scaling", "row")
    guest = visitor(serve(password="sesame", open_links=True))
    assert guest.client.get(KEYED, follow_redirects=True).status_code == 401
    assert guest.client.get("/_ui/library").status_code == 401
    assert guest.client.get(f"/_ui/a/{mine.id}").status_code == 403
    guest.client.post("/login", data={"password": "sesame"})
    assert listed(guest) == {mine.id}


def test_a_ticket_works_once_and_briefly(local, monkeypatch):
    address, first = f"/?ticket={KEY.new_ticket()}", local.test_client()
    assert [first.get(address).status_code for _ in range(2)] == [303, 303]
    assert local.test_client().get(address).status_code == 403
    address, later = f"/?ticket={KEY.new_ticket()}", time.monotonic() + 121
    monkeypatch.setattr(time, "monotonic", lambda: later)
    assert local.test_client().get(address).status_code == 403


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux says whose a connection is.")
def test_another_account_cannot_use_up_the_ticket(local, tmp_path, monkeypatch):
    table = tmp_path / "tcp"
    table.write_text("sl\n0: 0100007F:C350 0100007F:0050 01 0:0 0:0 0 54321 0 1\n")
    monkeypatch.setattr("spreadplot.web.access.peers._SOCKET_TABLES", [table])
    address, client = f"/?ticket={KEY.new_ticket()}", local.test_client()
    assert client.get(address, environ_overrides={"REMOTE_PORT": "50000"}).status_code == 403
    assert client.get(address, environ_overrides={"REMOTE_PORT": "50001"}).status_code == 303


@pytest.mark.slow
def test_a_browser_keeps_its_own_if_they_cannot_be_moved(local, monkeypatch):
    def fail(*_, **__):
        raise StoreError("The disk is full.")

    mine = visitor(local).upload(TABLE)
    monkeypatch.setattr(Ownership, "merge", fail)
    assert "The disk is full." in mine.client.get(KEYED, follow_redirects=True).text
    assert listed(mine) == {mine.id}


def test_the_key_is_kept_out_of_logs(local, caplog):
    logging.getLogger("werkzeug").warning("GET %s HTTP/1.1", KEYED)
    assert "GET /?key=<secret> HTTP" in caplog.text


@pytest.mark.slow
def test_a_recovered_address_hands_over_the_original_and_its_links(serve, capsys):
    server = serve(host="0.0.0.0")
    lost = visitor(server).upload(TABLE)
    id, link = lost.id, lost.post("share").json["id"]
    recipient = visitor(server).open(link).set("scaling", "row")
    address = recovered(capsys, id)
    program = server.test_client(use_cookies=False)
    assert program.get(address).status_code == 200
    preview = program.get(address, headers={"Accept": "text/html"}, follow_redirects=True)
    assert preview.status_code == 200
    assert listed(lost.upload(TABLE)) == {id, link, lost.id}

    found = visitor(server)
    found.client.delete_cookie("spreadplot_owner")
    page = found.client.get(address, headers={"Accept": "text/html"}, follow_redirects=True)
    assert (page.status_code, page.request.path) == (200, f"/a/{id}")
    assert [listed(each) for each in (found, lost, recipient)] == [
        {id, link},
        {lost.id},
        {recipient.id},
    ]
    found.client.post(f"/_ui/library/{id}/delete")
    assert [program.get(each).status_code for each in (address, f"/a/{link}")] == [404, 404]


@pytest.mark.slow
def test_deleting_a_recovered_address_ends_the_links(local, capsys):
    lost = visitor(local).upload(TABLE)
    link = lost.post("share").json["id"]
    assert main(["delete", recovered(capsys, lost.id)]) == 0
    assert lost.client.get(f"/a/{link}").status_code == 404


def test_delete_still_needs_an_address(capsys):
    with pytest.raises(SystemExit):
        main(["delete"])
    assert "required: ADDRESS" in capsys.readouterr().err


@pytest.mark.slow
def test_a_links_address_or_an_old_offer_hands_over_nothing(local, capsys, monkeypatch):
    owner, other = visitor(local).upload(TABLE), visitor(local)
    link = owner.post("share").json["id"]
    assert other.client.get(recovered(capsys, link)).status_code == 200
    monkeypatch.setattr("spreadplot.web.access.aliases.OFFER_DAYS", 0)
    assert other.client.get(recovered(capsys, owner.id)).status_code == 200
    assert (listed(owner), listed(other)) == ({owner.id, link}, set())


@pytest.mark.slow
def test_recover_brings_in_the_rest_and_says_what(local, capsys):
    lost = visitor(local).upload(TABLE).set("title", "Eyes\x1b[2J")
    link = lost.post("share").json["id"]
    recipient = visitor(local).open(link).set("scaling", "row")
    sent = sent_by_a_program(local)
    assert main(["recover"]) == 0
    said = capsys.readouterr().out
    assert set(re.findall(r"  (/a/\S+)", said)) == {f"/a/{lost.id}", f"/a/{link}", sent}
    assert "Eyes [2J" in said
    assert "other people's" in said
    assert "changed a link: 1." in said
    assert len(listed(member(local)) - {lost.id, link}) == 1
    assert (listed(lost), listed(recipient)) == (set(), {recipient.id})
    assert local.test_client().get(sent).status_code == 200
    assert main(["recover"]) == 0
    assert "Nothing was brought" in capsys.readouterr().out


@pytest.mark.slow
def test_recover_asks_about_each_browser_in_a_terminal(local, capsys, monkeypatch):
    mine, theirs = visitor(local).upload(TABLE), visitor(local).upload(TABLE)
    monkeypatch.setattr(sys, "stdin", io.StringIO("y\nn\n"))
    for stream in sys.stdin, sys.stdout:
        monkeypatch.setattr(stream, "isatty", lambda: True)
    assert main(["recover"]) == 0
    assert (listed(member(local)), listed(theirs)) == ({mine.id}, {theirs.id})


def test_a_hosted_store_is_never_gathered(local, capsys, monkeypatch):
    theirs = visitor(local).upload(TABLE)
    monkeypatch.setenv("SPREADPLOT_ALLOWED_HOSTS", "plots.example")
    assert main(["recover"]) == 1
    assert "recover ADDRESS" in capsys.readouterr().err
    assert listed(theirs) == {theirs.id}


@pytest.mark.slow
def test_deleting_an_upload_ends_its_address_but_not_ones_own_copy(local, tmp_path, monkeypatch):
    sent = sent_by_a_program(local)
    main(["recover"])
    [original] = listed(member(local))
    mine = visitor(local).open(sent.removeprefix("/a/")).set("scaling", "row")
    assert mine.client.post(f"/_ui/a/{mine.id}/preview", json={}).status_code == 200
    mine.client.get(KEYED, follow_redirects=True)
    assert mine.client.get(sent).location == f"/a/{original}"

    backup = str(tmp_path / "backup.sqlite")
    assert main(["backup", backup]) == 0
    mine.client.post(f"/_ui/library/{original}/delete")
    assert (mine.client.get(sent).status_code, listed(mine)) == (404, {mine.id})
    monkeypatch.setenv("SPREADPLOT_HOME", str(tmp_path / "restored"))
    assert main(["restore", backup]) == 0
    assert main(["delete", sent]) == 0
    assert main(["delete", f"/a/{original}"]) == 1


@pytest.mark.slow
@pytest.mark.parametrize("places", [[("", "/one"), ("", "/two")], [(":8050", ""), (":8051", "")]])
def test_two_servers_on_one_host_keep_their_own_cookies(tmp_path, places):
    servers = {
        f"http://localhost{port}{prefix}": create_app(
            Settings(home=tmp_path / str(number), password="sesame", path_prefix=prefix)
        ).server
        for number, (port, prefix) in enumerate(places)
    }
    browser = next(iter(servers.values())).test_client()

    def ask(root, path, **options):
        browser.application = servers[root]
        return browser.open(path, base_url=root, **options)

    for root, (_, prefix) in zip(servers, places, strict=True):
        answer = ask(root, "/login", method="POST", data={"password": "sesame"})
        cookies = answer.headers.getlist("Set-Cookie")
        assert [re.search("Path=([^;]*)", each)[1] for each in cookies] == [prefix or "/"] * 2
    assert [ask(root, "/").status_code for root in servers] == [200, 200]
    ask(next(iter(servers)), "/_ui/logout", method="POST")
    assert [ask(root, "/").status_code for root in servers] == [401, 200]


@pytest.mark.slow
def test_a_cookie_for_the_whole_host_keeps_its_analyses_under_a_prefix(serve, local):
    mine, under = visitor(local).upload(TABLE), {"base_url": "http://localhost/plots"}
    mine.client.application = serve(path_prefix="/plots")
    mine.client.get("/", **under)
    mine.client.delete_cookie("spreadplot_owner")
    assert listed(mine, **under) == {mine.id}
