import os
from pathlib import Path

import pytest

from policylint.editing import storage
from policylint.errors import PolicylintError
from tests.support import write


def saved(data, typed):
    path = write("p.fcp", data)
    stored = storage.read(path)
    storage.save(path, stored, stored.raw_from(typed))
    return path.read_bytes()


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("encoding", "mark"),
    [
        ("utf-8", ""),
        ("utf-8", "\ufeff"),
        ("utf-16-be", "\ufeff"),
        ("utf-16-le", ""),
        ("cp1252", ""),
    ],
)
def test_the_encoding_and_line_ends_are_kept(encoding, mark, end):
    data = f"{mark}# café{end}a: 1{end}".encode(encoding)
    assert storage.read(write("p.fcp", data)).typed == "# café\na: 1\n"
    assert saved(data, "# café\nb: 2\n\n") == f"{mark}# café{end}b: 2{end}{end}".encode(encoding)


def test_mixed_line_ends_stay_with_their_lines():
    assert saved(b"a\r\nb\nc\r\nd", "new\na\nb\nc\nd") == b"new\r\na\r\nb\nc\r\nd"


def test_a_character_that_the_encoding_lacks_is_named_and_nothing_is_written():
    with pytest.raises(storage.EncodingError, match=r"Line 2 has U\+2265"):
        saved(b"# caf\xe9\n", "# café\na ≥ b\n")
    assert Path("p.fcp").read_bytes() == b"# caf\xe9\n"


def test_a_change_made_even_while_saving_is_kept(monkeypatch):
    path = write("p.fcp", "old")
    stored = storage.read(path)
    monkeypatch.setattr(os, "fsync", lambda _: path.write_text("new"))
    with pytest.raises(storage.ChangedOnDiskError):
        storage.save(path, stored, "mine")
    assert [(each.name, each.read_text()) for each in Path().iterdir()] == [("p.fcp", "new")]


def test_a_read_only_file_is_not_replaced(monkeypatch):
    monkeypatch.setattr(os, "access", lambda *_: False)
    with pytest.raises(PolicylintError, match="read-only"):
        saved(b"old", "new")
