"""One browser's requests to a real server, without the browser."""

import requests


class Client:
    def __init__(self, url, cookies=()):
        self.url = url
        self.http = requests.Session()
        self.http.cookies.update(cookies)
        self.http.headers["Sec-Fetch-Site"] = "same-origin"
        self.http.trust_env = False
        self.get("/")

    def get(self, path):
        return self.http.get(self.url + path, timeout=120)

    def send_file(self, content, path="/api/datasets"):
        return self.http.post(self.url + path, files={"file": ("table.csv", content)}, timeout=600)

    def upload(self, content):
        return self.open(accepted(self.send_file(content))["url"].rpartition("/")[2])

    def open(self, id):
        answer = accepted(self.get(f"/_ui/a/{id}"))
        self.id, self.analysis, self.scene = id, answer["analysis"], answer["scene"]
        return self

    def post(self, operation, **body):
        address = f"{self.url}/_ui/a/{self.id}/{operation}"
        return self.http.post(address, json={"analysis": self.analysis} | body, timeout=120)

    def set(self, path, value):
        answer = accepted(self.post("scene", action={"type": "set", "path": path, "value": value}))
        self.id, self.analysis, self.scene = answer["id"], answer["analysis"], answer["scene"]
        return self

    def share(self):
        return accepted(self.post("share", separate=True))["id"]

    @property
    def coords(self):
        return self.scene["points"]["coords"]


def accepted(response):
    assert response.ok, f"{response.status_code}: {response.text[:300]}"
    return response.json()
