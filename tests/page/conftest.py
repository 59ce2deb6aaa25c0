import base64
import json
import subprocess
import sys
from http.client import HTTPConnection

import pytest

OWN_RULES = """
[rule_set]
id = "acme"
version = "1.0.0"
title = "Acme's rules"
sources = ["Acme design manual"]
extends = "ec3-2005"

[[table]]
id = "gamma_m"
title = "Partial factor on strength"
clause = "4.1"
evidence = "confirmed"
value = 1.6
"""


class Server:
    def __init__(self, address, folder):
        self.address, self.folder = address, folder
        self.port = int(address.strip("/").rpartition(":")[2])

    def request(self, method, path, body=None, **headers):
        connection = HTTPConnection("127.0.0.1", self.port, timeout=60)
        try:
            connection.request(method, path, body, headers)
            response = connection.getresponse()
            return response.status, response.read().decode()
        finally:
            connection.close()

    def ask(self, action, files=None, **body):
        packed = {name: base64.b64encode(data).decode() for name, data in (files or {}).items()}
        status, text = self.request("POST", f"/{action}", json.dumps(body | {"files": packed}))
        assert status == 200, text
        return json.loads(text)


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """The command itself, with a rule set of the user's own."""
    folder = tmp_path_factory.mktemp("served")
    (folder / "acme").mkdir()
    (folder / "acme" / "rule-set.toml").write_text(OWN_RULES)
    command = ["-m", "weldcheck", "serve", "--port", "0", "--no-browser", "--rules", "acme"]
    with subprocess.Popen([sys.executable, *command], cwd=folder, stdout=subprocess.PIPE) as child:
        try:
            yield Server(child.stdout.readline().split()[-1].decode(), folder)
        finally:
            child.terminate()
