"""Private PostgreSQL, Redis, nginx and worker processes, each on loopback with its own folder."""

import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
import uuid
from contextlib import suppress
from pathlib import Path

import psycopg
import redis

DOCS = Path(__file__).parents[2] / "docs" / "hosting.md"


def program(name):
    folders = [os.environ["PATH"], "/usr/sbin", *Path("/usr/lib/postgresql").glob("*/bin")]
    found = shutil.which(name, path=os.pathsep.join(map(str, folders)))
    assert found, f"{name} is not installed. Run `make test-hosting`."
    return found


class Daemon:
    """As a context manager it starts, and then stops and removes its folder."""

    stop_signal = signal.SIGTERM

    def __init__(self):
        self.folder = Path(tempfile.mkdtemp(prefix="spreadplot-test-"))
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.port = free.getsockname()[1]
        self.process, self.options = None, {"cwd": self.folder}

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self.folder)

    @property
    def log(self):
        return (self.folder / "log").read_text()

    def certify(self):
        """Make a self-signed certificate for localhost."""
        self.certificate = self.folder / "cert.pem"
        request = "req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -days 1"
        names = ["-subj", "/CN=localhost", "-addext", "subjectAltName=DNS:localhost"]
        subprocess.run([program("openssl"), *request.split(), *names], check=True, **self.options)

    def ready(self):
        with suppress(OSError), socket.create_connection(("127.0.0.1", self.port)):
            return True

    def start(self):
        if self.process and self.process.poll() is None:
            return
        with (self.folder / "log").open("w") as log:
            self.process = subprocess.Popen(
                self.command, stdout=log, stderr=log, start_new_session=True, **self.options
            )
        deadline = time.monotonic() + 120
        while not self.ready():
            if self.process.poll() is not None or time.monotonic() > deadline:
                self.kill()
                raise RuntimeError(f"{self.command[0]} did not start:\n{self.log}")
            time.sleep(0.05)

    def stop(self):
        if self.process.poll() is None:
            self.process.send_signal(self.stop_signal)
            try:
                self.process.wait(30)
            finally:
                self.kill()

    def kill(self):
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()


class Postgres(Daemon):
    # Ends at once, as in a crash.
    stop_signal = signal.SIGQUIT

    def __init__(self):
        super().__init__()
        if os.geteuid() == 0:
            shutil.chown(self.folder, "postgres")
            self.options["user"] = "postgres"
        setup = ["-D", "data", "-U", "tester", "-A", "trust", "-E", "UTF8", "--no-locale", "-N"]
        subprocess.run([program("initdb"), *setup], check=True, **self.options)
        place = ["-h", "127.0.0.1", "-p", str(self.port), "-k", ""]
        self.command = [program("postgres"), "-D", "data", *place]
        self.url = f"postgresql://tester@127.0.0.1:{self.port}"

    def ready(self):
        with suppress(psycopg.OperationalError), psycopg.connect(f"{self.url}/postgres"):
            return True

    def new_database(self):
        name = f"test_{uuid.uuid4().hex}"
        with psycopg.connect(f"{self.url}/postgres", autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return f"{self.url}/{name}"


class Redis(Daemon):
    def __init__(self, *, tls=False):
        super().__init__()
        place = ["--port", str(self.port)]
        self.url = f"redis://127.0.0.1:{self.port}/0"
        if tls:
            self.certify()
            place = ["--port", "0", "--tls-port", str(self.port), "--tls-auth-clients", "no"]
            place += ["--tls-cert-file", "cert.pem", "--tls-key-file", "key.pem"]
            self.url = f"rediss://localhost:{self.port}/0"
        self.command = [program("redis-server"), "--bind", "127.0.0.1", *place, "--save", ""]
        self.client = redis.Redis.from_url(self.url)


class Worker(Daemon):
    stop_signal = signal.SIGKILL

    def __init__(self, environment, *, start_method=None):
        super().__init__()
        entry = ["-m", "spreadplot"]
        if start_method:
            choose = f"import multiprocessing; multiprocessing.set_start_method({start_method!r})"
            entry = ["-c", f"{choose}; from spreadplot.cli import main; raise SystemExit(main())"]
        self.command = [sys.executable, *entry, "worker", "--jobs", "1"]
        self.options["env"] = os.environ | environment | {"SPREADPLOT_HOME": str(self.folder)}

    def ready(self):
        return "The worker is ready." in self.log


class Nginx(Daemon):
    """Serves the manual's own `location` block over HTTPS."""

    def __init__(self, upstream):
        super().__init__()
        self.folder.chmod(0o755)
        self.certify()
        location = re.search(r"```nginx\n(.*?)```", DOCS.read_text(), re.DOTALL)[1]
        kinds = "client_body", "proxy", "fastcgi", "uwsgi", "scgi"
        (self.folder / "nginx.conf").write_text(f"""
            daemon off; pid nginx.pid; events {{}}
            http {{
                access_log off; {" ".join(f"{kind}_temp_path {kind};" for kind in kinds)}
                server {{
                    listen 127.0.0.1:{self.port} ssl;
                    ssl_certificate cert.pem; ssl_certificate_key key.pem;
                    {location.replace("http://127.0.0.1:8050", upstream)}
                }}
            }}""")
        self.command = [program("nginx"), "-p", self.folder, "-c", "nginx.conf", "-e", "stderr"]
        self.url = f"https://localhost:{self.port}"
