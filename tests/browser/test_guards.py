"""Every request here goes to the server that the test itself has started."""

import json
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

from tests.editing.support import SAMPLE
from tests.support import run, write


def send(running, name, body=None, token=None, **headers):
    address = urlsplit(running.address)
    connection = HTTPConnection(address.hostname, address.port, timeout=120)
    path = (address.path if token is None else token) + name
    data = body if body is None or isinstance(body, bytes) else json.dumps(body)
    try:
        connection.request("GET" if body is None else "POST", path, data, headers)
        response = connection.getresponse()
        return response.status, response.read().decode(), response.headers
    finally:
        connection.close()


def test_only_its_own_page_is_answered(edit):
    path = write("p.fcp", SAMPLE)
    running = edit(path)
    status, text, headers = send(running, "open", {})
    assert (status, json.loads(text)["text"]) == (200, SAMPLE)
    assert "default-src 'none'" in headers["Content-Security-Policy"]
    assert headers["Cache-Control"] == "no-store"
    change = {"text": "lost", "revision": json.loads(text)["revision"]}
    port = urlsplit(running.address).port
    for wrong in (
        {"token": "/"},
        {"token": "/not-the-token/"},
        {"token": "/%C3%A9/"},
        {"Origin": "https://other.example"},
        {"Origin": "null"},
        {"Origin": f"http://127.0.0.1:{port + 1}"},
        {"Host": f"other.example:{port}"},
        {"Host": f"other.example:{port}", "Origin": f"http://other.example:{port}"},
    ):
        for name, body in (("", None), ("main.js", None), ("open", {}), ("save", change)):
            status, text, _ = send(running, name, body, **wrong)
            assert status == 403 and "Sample" not in text, wrong
    for name in ("p.fcp", "server.py", "../p.fcp", "save"):
        assert send(running, name)[0] == 404
    assert send(running, "save", b"not JSON")[0] == 400
    assert "has p.fcp open" in send(running, "create", {"name": "other"})[1]
    assert [(each.name, each.read_text("utf-8")) for each in Path().iterdir()] == [
        ("p.fcp", SAMPLE)
    ]

    running.stop()
    again = edit(path)
    assert send(again, "open", {}, token=urlsplit(running.address).path)[0] == 403


def test_a_new_file_is_in_the_working_folder_and_replaces_none(edit):
    write("taken.fcp", "theirs")
    running = edit("--port", 0)
    for name in ("../up", "in/folder", "C:\\x", ".hidden", "nul", "", "taken", "taken.fcp"):
        assert "error" in json.loads(send(running, "create", {"name": name})[1]), name
    assert "error" in json.loads(send(running, "save", {"text": "mine"})[1])
    assert "error" not in json.loads(send(running, "create", {"name": "Creek CT"})[1])
    write("Creek CT.fcp", "theirs too")
    assert json.loads(send(running, "save", {"text": "mine"})[1])["kind"] == "changed"
    assert sorted(each.read_text() for each in Path().iterdir()) == ["theirs", "theirs too"]


def test_what_cannot_be_edited_is_refused_at_the_start(edit):
    assert "a PDF document" in run("edit", write("p.pdf", "%PDF-1.7"), status=2).stderr
    assert "ends in .fcp" in run("edit", "plant.fpc", status=2).stderr
    assert "a folder" in run("edit", ".", status=2).stderr
