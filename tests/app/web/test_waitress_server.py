"""The web server under requests that take long."""

import sys
from concurrent.futures import ThreadPoolExecutor

from tests.clients import Client
from tests.servers import Server

LONG_REQUESTS = 40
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
