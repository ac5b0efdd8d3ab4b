"""The app in a thread of the test's own process, and a small plant to open in it."""

import json
import threading
from contextlib import chdir, contextmanager
from http.client import HTTPConnection
from urllib.parse import urlsplit

from evapflow.app.server import App

PLANT = """\
# The north line.
name: Juice
liquor: {name: sucrose, purity: 100 %}
feed: {flow: 60 t/h, solids: 15 %, temperature: 100 degC}  # from the clarifier
product: {solids: 60 %}
steam: {temperature: 120 degC}
train:
  effects: 2
  U: [2600 W/m2/K, 1900 W/m2/K]  # as cleaned
  last_effect: {pressure: 16 kPa}
"""


class Served:
    def __init__(self, address, folder):
        self.address, self.folder, self.parts = address, folder, urlsplit(address)

    def send(self, method, path, body=None, **headers):
        """The status, the body and the headers. A path that starts with / lacks the token."""
        connection = HTTPConnection(self.parts.netloc)
        try:
            path = path if path.startswith("/") else self.parts.path + path
            connection.request(
                method, path, body, {k.replace("_", "-"): v for k, v in headers.items()}
            )
            reply = connection.getresponse()
            return reply.status, reply.read().decode(), reply.headers
        finally:
            connection.close()

    def ask(self, action, **request):
        status, body, _ = self.send("POST", f"api/{action}", json.dumps(request))
        return status, json.loads(body)


@contextmanager
def serving(folder, case=None, port=0):
    with chdir(folder):
        app = App(case and folder / case, port)
    (thread := threading.Thread(target=app.run)).start()
    try:
        yield Served(app.address, folder)
    finally:
        app.stop()
        thread.join()
