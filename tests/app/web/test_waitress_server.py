"""The web server under requests that take long, and without room for temporary files."""

import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.clients import Client
from tests.servers import Server

LONG_REQUESTS = 40
LARGE_REPLY = 5_000_000
# "/healthz?long" answers only after "?release". "?wait" answers once all the long ones run.
HOLDING = f"""
import threading, flask, spreadplot.cli, spreadplot.web.server
arrived, released = threading.Barrier({LONG_REQUESTS} + 1, timeout=30), threading.Event()
create_app = spreadplot.web.server.create_app

def hold():
    if "long" in flask.request.args or "wait" in flask.request.args:
        arrived.wait()
    if "long" in flask.request.args:
        assert released.wait(60)
    if "release" in flask.request.args:
        released.set()

def holding_app(*arguments):
    app = create_app(*arguments)
    app.server.before_request(hold)
    return app

spreadplot.web.server.create_app = holding_app
spreadplot.cli.main()
"""


@pytest.mark.slow
def test_an_upload_gets_through_while_more_long_requests_run_than_there_were_threads(tmp_path):
    with Server(tmp_path, command=(sys.executable, "-c", HOLDING)) as server:
        clients = [Client(server.url) for _ in range(LONG_REQUESTS)]
        with ThreadPoolExecutor(LONG_REQUESTS) as pool:
            long = [pool.submit(client.get, "/healthz?long") for client in clients]
            other = Client(server.url)
            assert other.get("/healthz?wait").ok
            assert len(other.upload(b",x,y\na,5,1\nb,1,6\n").scene["points"]["key"]) == 4
            assert not any(request.done() for request in long)
            other.get("/healthz?release")
            assert all(request.result().ok for request in long)


# Waitress would move a reply of over 1 MB to a temporary file. "/healthz?large" gives such a reply.
NO_TEMPORARY_FILES = f"""
import errno, tempfile, flask, spreadplot.cli, spreadplot.web.server
create_app = spreadplot.web.server.create_app

def full(*arguments, **keywords):
    raise OSError(errno.ENOSPC, "No space left on device")

def answer():
    if "large" in flask.request.args:
        return flask.Response(bytes({LARGE_REPLY}), mimetype="application/octet-stream")

def app_with_large_reply(*arguments):
    app = create_app(*arguments)
    app.server.before_request(answer)
    return app

tempfile.TemporaryFile = full
spreadplot.web.server.create_app = app_with_large_reply
spreadplot.cli.main()
"""


@pytest.mark.slow
def test_a_large_reply_arrives_while_the_temporary_folder_is_full(tmp_path):
    with Server(tmp_path, command=(sys.executable, "-c", NO_TEMPORARY_FILES)) as server:
        client = Client(server.url)
        assert client.get("/healthz?large").content == bytes(LARGE_REPLY)
        # A large request does need a temporary file, which shows that the folder counts as full.
        assert "disk is full" in client.send_file(bytes(LARGE_REPLY)).json()["error"]
