"""What kind of file a table is in. Its content tells, not its name."""

import gzip
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, cast

from policylint import files, limits
from policylint.data.json_sheets import json_sheet
from policylint.data.sheets import Opener, Sheet, text_sheet
from policylint.errors import PolicylintError

_ZIP, _GZIP, _OLD_OFFICE = b"PK\x03\x04", b"\x1f\x8b", b"\xd0\xcf\x11\xe0"
_OFFICE_PARTS = ("[Content_Types].xml", "mimetype", "xl/workbook.xml")
_TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".json", ".xlsx", ".xlsm", ".xls", ".zip", "")
_DAMAGE = (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, RuntimeError, ValueError)
_MEMBERS = 100
_FORMATS = "Use CSV, TSV, xlsx, xls or JSON."


def sheets_of(path: Path, limit: int) -> list[Sheet]:
    return _sheets(str(path), partial(files.opened, path, limit), limit, is_packed=False)


def _sheets(name: str, opener: Opener, limit: int, is_packed: bool) -> list[Sheet]:
    with opener() as stream:
        head = stream.read(1 << 18)
    members = _members(name, opener, head) if head.startswith(_ZIP) else None
    if is_packed and (members is not None or head.startswith(_GZIP)):
        raise PolicylintError(f"{name} is an archive within an archive. Unpack it first.")
    if members is not None:
        return _archive(name, opener, members, limit)
    if head.startswith(_GZIP):
        unpacked = partial(_unpacked, name, opener, None)
        _measure(name, unpacked, limit)
        return _sheets(name, unpacked, limit, is_packed=True)
    if head.startswith((_ZIP, _OLD_OFFICE)):
        from policylint.data.workbooks import workbook_sheets

        return workbook_sheets(name, _whole(name, opener))
    if kind := files.document_kind(head):
        raise PolicylintError(f"{name} is {kind}, not a table. {_FORMATS}")
    encoding = files.encoding_of(head)
    text = head.decode(encoding, "replace").lstrip("\ufeff")
    if re.match(r"\s*<(!doctype|!--|html|head|meta|table|div|\?xml)", text, re.IGNORECASE):
        raise PolicylintError(f"{name} is a web page or XML, not a table. Save it as CSV or xlsx.")
    if text.startswith("version https://git-lfs"):
        raise PolicylintError(f"{name} is only a Git LFS pointer. `git lfs pull` fetches the file.")
    if re.match(r'\s*(\{\s*["}]|\[\s*[\[\]{])', text):
        return [json_sheet(name, files.decode(_whole(name, opener), name).lstrip("\ufeff"))]
    if limit <= limits.TABLE_BYTES and _measure(name, opener, limit) > limits.TABLE_ROWS:
        raise PolicylintError(f"{name} has more than the limit of {limits.TABLE_ROWS:,} rows.")
    return [text_sheet(name, opener, encoding, text)]


def _whole(name: str, opener: Opener) -> bytes:
    _measure(name, opener, limits.TABLE_BYTES)
    with opener() as stream:
        return stream.read()


def _measure(name: str, opener: Opener, limit: int) -> int:
    """The lines. Counting is quick, so a table that is too long is refused before it is read."""
    lines = size = 0
    with opener() as stream:
        while chunk := stream.read(1 << 22):
            lines += max(chunk.count(b"\n"), chunk.count(b"\r"))
            if (size := size + len(chunk)) > limit:
                raise PolicylintError(f"{name} holds more than the limit of {limit:,} bytes.")
    return lines


def _members(name: str, opener: Opener, head: bytes) -> list[zipfile.ZipInfo] | None:
    """The files in a zip archive. None if it is an Office document."""
    try:
        with opener() as stream, zipfile.ZipFile(stream) as archive:
            members = archive.infolist()
    except (*_DAMAGE, OSError):
        is_office = re.search(rb"xl/|docProps/|\[Content_Types", head)
        kind = "workbook" if is_office else "zip archive"
        raise PolicylintError(f"{name} is a damaged {kind}. Download or save it again.") from None
    return None if any(member.filename in _OFFICE_PARTS for member in members) else members


def _archive(name: str, opener: Opener, members: list[zipfile.ZipInfo], limit: int) -> list[Sheet]:
    """Each table in an archive counts as a sheet, so that `sheet` chooses among them."""
    tables = [
        member
        for member in members
        if not member.is_dir()
        and (path := PurePosixPath(member.filename)).suffix.lower() in _TABLE_SUFFIXES
        and not any(map(files.is_litter, path.parts))
    ]
    if not 0 < len(tables) <= _MEMBERS or sum(member.file_size for member in tables) > limit:
        holds = "too much to read in place" if tables else "no table"
        raise PolicylintError(f"{name} is a zip archive that holds {holds}. Unpack it. {_FORMATS}")
    sheets = []
    for member in tables:
        unpacked = partial(_unpacked, name, opener, member.filename)
        for sheet in _sheets(f"{name}, {member.filename}", unpacked, limit, is_packed=True):
            own = f"{member.filename} {sheet.name}".strip()
            sheets.append(sheet._replace(name=own, form=f"{sheet.form}, in a zip archive"))
    return sheets


@contextmanager
def _unpacked(name: str, opener: Opener, member: str | None) -> Iterator[IO[bytes]]:
    try:
        with opener() as stream:
            if member is None:
                with gzip.GzipFile(fileobj=stream) as inside:
                    yield cast(IO[bytes], inside)
            else:
                with zipfile.ZipFile(stream) as archive, archive.open(member) as part:
                    yield part
    except _DAMAGE:
        message = "is cut short, has a password, or is packed in an unusual way. Unpack it first"
        raise PolicylintError(f"{name} {message}.") from None
