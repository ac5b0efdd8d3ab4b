"""Who may ask, and what may be read and written."""

import codecs
import signal
import socket
import subprocess
import sys
from urllib.parse import quote
from urllib.request import ProxyHandler, build_opener

import psutil
import pytest

from evapflow.app import routes
from tests.app.served import PLANT
from tests.support import command

TABLE = "solids (%),bpe (K)\n0,0\n30,1\n70,5\n"


@pytest.fixture(scope="module")
def outside(app):
    (app.folder.parent / "other.yaml").write_text(PLANT)
    (app.folder.parent / "bpe.csv").write_text(TABLE)
    (app.folder / "inside.csv").write_text(TABLE)
    try:
        for name in ("other.yaml", "bpe.csv"):
            (app.folder / f"link-{name}").symlink_to(app.folder.parent / name)
        (app.folder / "up").symlink_to(app.folder.parent)
    except OSError:
        pytest.skip("Links cannot be made here.")
    return app.folder.parent


@pytest.mark.parametrize("path", ["", "main.js", "api/start", "upload?name=a.csv"])
def test_every_request_needs_the_token_our_host_and_our_origin(app, path):
    method, port = "POST" if path.startswith(("api", "up")) else "GET", app.parts.port

    def status(path=path, **headers):
        return app.send(method, path, **headers)[0]

    assert status() == status(Origin=f"http://127.0.0.1:{port}") == 200
    assert status(Host=f"localhost:{port}") == 200
    assert status(f"/{path}") == status(f"{app.parts.path[:-2]}/{path}") == 403
    assert status(Host=f"plants.example:{port}") == 403
    for origin in ("http://plants.example", f"http://127.0.0.1:{port + 1}", "null"):
        assert status(Origin=origin) == 403


def test_the_page_may_load_only_its_own_files(app):
    policy = app.send("GET", "")[2]["Content-Security-Policy"]
    assert "default-src 'none'" in policy and "script-src 'self';" in policy
    assert app.send("GET", "..%2Froutes.py")[0] == app.send("GET", "../routes.py")[0] == 404


def test_cases_outside_the_folder_are_not_read_or_written(app, outside):
    for name in ("../other.yaml", str(outside / "other.yaml"), "link-other.yaml", "up/other.yaml"):
        for action, request in (
            ("open", {"name": name}),
            ("columns", {"name": name}),
            ("save", {"path": name, "text": "liquor: milk", "version": None}),
            ("study", {"path": "a.yaml", "text": PLANT, "kind": "fit", "data": [name]}),
        ):
            status, reply = app.ask(action, **request)
            assert status == 422 and "is outside" in reply["message"]
    assert app.ask("save", path="up/new.yaml", text=PLANT, version=None)[0] == 422
    assert app.ask("draft", id="../../../new", draft={})[0] == 400
    assert (outside / "other.yaml").read_text() == PLANT and not list(outside.glob("new*"))
    assert "link-other.yaml" not in app.ask("start")[1]["cases"]


def test_a_case_cannot_name_a_data_file_outside_the_folder(app, outside):
    def view(name):
        text = PLANT.replace("purity: 100 %", f"bpe: {{file: '{name}'}}")
        return app.ask("view", path="a.yaml", text=text)[1]

    assert view("inside.csv")["status"] == "solved"
    for name in ("../bpe.csv", outside / "bpe.csv", "link-bpe.csv", "../absent.csv"):
        assert "it is outside" in view(name)["problems"][0]["message"]


def test_uploads_are_limited_in_name_kind_and_size(app, monkeypatch):
    def upload(name, body=TABLE, **headers):
        return app.send("POST", f"upload?name={quote(name)}", body, **headers)[:2]

    assert upload("lab.csv") != upload("lab.csv", TABLE + "80,9\n")  # neither replaces the other
    for name in ("../lab.csv", "..\\lab.csv", "lab.py", "lab\0.csv", ""):
        assert upload(name)[0] == 422
    assert upload("big.csv", None, Content_Length=str(routes.MOST_UPLOAD + 1))[0] == 413
    monkeypatch.setattr(routes, "MOST_UPLOAD", 10)
    assert upload("big.csv", iter([b"x" * 11]))[0] == 413  # in chunks, with no length
    assert not list(app.folder.rglob("big.csv"))


def test_saving_replaces_only_the_version_that_was_seen(app):
    file, edited = app.folder / "seen.yaml", PLANT.replace("60 t/h", "61 t/h")
    file.write_text(PLANT)
    version = app.ask("open", name=file.name)[1]["version"]
    file.write_text(PLANT + "# A colleague's note.\n")
    for seen in (version, None):
        status, conflict = app.ask("save", path=file.name, text=edited, version=seen)
        assert status == 409 and "colleague" in file.read_text()
    assert app.ask("save", path=file.name, text=edited, version=conflict["version"])[0] == 200
    assert file.read_text() == edited
    (app.folder / "notes.txt").write_text("Not a case.")
    assert app.ask("save", path="notes.txt", text=edited, version=None)[0] == 422


@pytest.mark.parametrize(
    ("mark", "encoding", "end"),
    [
        (codecs.BOM_UTF8, "utf-8", "\r\n"),
        (codecs.BOM_UTF16_LE, "utf-16-le", "\r\n"),
        (codecs.BOM_UTF16_BE, "utf-16-be", "\n"),
        (b"", "cp1252", "\r"),
    ],
)
def test_saving_keeps_the_encoding_and_the_line_ends(app, mark, encoding, end):
    def content(flow):
        text = PLANT.replace("degC", "°C").replace("60 t/h", flow)
        return mark + text.replace("\n", end).encode(encoding)

    (file := app.folder / "typed.yaml").write_bytes(content("60 t/h"))
    opened = app.ask("open", name=file.name)[1]
    text = app.ask("edit", **opened, edit={"kind": "set", "values": {"feed.flow": "7 kg/s"}})[1]
    assert app.ask("save", **opened | {"text": text})[0] == 200
    assert file.read_bytes() == content("7 kg/s")


def test_a_busy_port_and_a_missing_case_are_told_plainly(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        busy = command("app", "--no-browser", "--port", taken.getsockname()[1])
    assert busy.exit_code == 2 and "Cannot listen on port" in busy.output
    missing = command("app", tmp_path / "absent.yaml", "--no-browser")
    assert missing.exit_code == 2 and "no such file" in missing.output


@pytest.mark.skipif(sys.platform == "win32", reason="It sends a signal.")
def test_the_command_listens_on_loopback_when_it_prints_its_address_and_stops_cleanly(tmp_path):
    # Only this command may load the server.
    script = "import sys, evapflow.cli, evapflow.case; assert 'starlette' not in sys.modules;"
    arguments = [sys.executable, "-c", f"{script} evapflow.cli.main()", "app", "--no-browser"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(arguments, cwd=tmp_path, text=True, **pipes) as server:
        try:
            address = server.stdout.readline().strip()
            assert [one.laddr.ip for one in psutil.Process(server.pid).net_connections()] == [
                "127.0.0.1"
            ]
            assert b"<title>evapflow" in build_opener(ProxyHandler({})).open(address).read()
        finally:
            server.send_signal(signal.SIGTERM)
        assert server.communicate()[1] == "Interrupted.\n"
    assert not list(tmp_path.iterdir())
