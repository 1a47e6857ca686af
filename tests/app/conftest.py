"""The server in this process, driven as the page drives it."""

import io
import shutil

import pytest
from spreadplot.settings import Settings
from spreadplot.storage.store import Store
from spreadplot.web.server import create_app


class Session:
    """One browser with one open analysis."""

    def __init__(self, client):
        self.client = client
        client.environ_base["HTTP_SEC_FETCH_SITE"] = "same-origin"
        client.get("/")

    def upload(self, content, name="table.csv"):
        data = content.encode() if isinstance(content, str) else content
        response = self.client.post("/api/datasets", data={"file": (io.BytesIO(data), name)})
        assert response.status_code == 201, response.json
        return self.open(response.json["url"].rpartition("/")[2])

    def example(self, name):
        return self.open(self.client.post(f"/_ui/examples/{name}").json["id"])

    def open(self, id):
        answer = self.client.get(f"/_ui/a/{id}").json
        assert "error" not in answer, answer
        self.id, self.analysis, self.scene = id, answer["analysis"], answer["scene"]
        self.version = answer["version"]
        return self

    def post(self, operation, **body):
        address = f"/_ui/a/{self.id}/{operation}"
        if operation == "scene":
            body = {"version": self.version} | body
        return self.client.post(address, json={"analysis": self.analysis} | body)

    def do(self, type, **fields):
        answer = self.post("scene", action={"type": type, **fields}).json
        assert "error" not in answer, answer
        self.id, self.analysis, self.scene = answer["id"], answer["analysis"], answer["scene"]
        self.version = answer["version"]
        self.message = answer["message"]
        return self

    def set(self, path, value):
        return self.do("set", path=path, value=value)

    def refusal(self, type, **fields):
        response = self.post("scene", action={"type": type, **fields})
        assert 400 <= response.status_code < 500, response.json
        return response.json["error"]

    def places(self):
        """Coordinates by label."""
        points = self.scene["points"]
        return dict(zip(points["label"], zip(*points["coords"], strict=True), strict=True))


@pytest.fixture(scope="session")
def empty_home(tmp_path_factory):
    """A home whose tables are made already. Copying it is quicker than migrating for each test."""
    home = tmp_path_factory.mktemp("empty")
    Store(Settings(home=home)).close()
    return home


@pytest.fixture
def app(tmp_path, empty_home):
    return create_app(Settings(home=shutil.copytree(empty_home, tmp_path / "home")))


@pytest.fixture
def client(app):
    return app.server.test_client()


@pytest.fixture
def session(app):
    return Session(app.server.test_client())


@pytest.fixture
def other_session(app):
    return Session(app.server.test_client())
