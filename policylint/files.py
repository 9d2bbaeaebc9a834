"""Reading users' files in whatever encoding they have, and replacing files atomically."""

import codecs
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from hashlib import sha256
from importlib import import_module
from pathlib import Path
from typing import BinaryIO

from policylint import limits
from policylint.errors import PolicylintError, reason

WORD_SUFFIXES = (".docx", ".docm")
TEXT_SUFFIXES = (".md", ".markdown", ".txt")
DOCUMENT_SUFFIXES = (*WORD_SUFFIXES, ".pdf", *TEXT_SUFFIXES)

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_SIGNATURES = {
    b"\xd0\xcf\x11\xe0": "a Word or Excel document in the old format",
    b"{\\rtf": "a rich text document (.rtf)",
    b"\x00\x05\x16\x07": "a Mac's companion to the file of the same name without `._`",
    b"\x1f\x8b": "a gzip archive",
    b"7z\xbc\xaf": "a 7-Zip archive, which needs unpacking",
    b"Rar!\x1a": "a RAR archive, which needs unpacking",
    b"\xfd7zXZ": "an xz archive, which needs unpacking",
    b"BZh91AY": "a bzip2 archive, which needs unpacking",
    b"PAR1\x15": "a Parquet file",
    b"SQLite format 3\0": "an SQLite database",
}
_COPY_OF_INPUT = "POLICYLINT_COPY_OF_INPUT"
_copies: dict[object, Path] = {}


def is_standard_input(path: Path) -> bool:
    return str(path) == "-" and not path.exists()


def on_disk(path: Path) -> Path:
    """Standard input is copied to a file, since it is read more than once, and by workers too."""
    if not is_standard_input(path):
        return path
    import atexit
    from multiprocessing import parent_process
    from shutil import copyfileobj
    from tempfile import NamedTemporaryFile

    if parent_process() and _COPY_OF_INPUT in os.environ:
        return Path(os.environ[_COPY_OF_INPUT])
    if sys.stdin not in _copies:
        if sys.stdin is None or sys.stdin.isatty():
            raise PolicylintError("`-` stands for standard input, but nothing is piped in.")
        with NamedTemporaryFile(prefix="policylint-", delete=False) as copy:
            atexit.register(Path(copy.name).unlink, missing_ok=True)
            copyfileobj(sys.stdin.buffer, copy)
        _copies[sys.stdin], os.environ[_COPY_OF_INPUT] = Path(copy.name), copy.name
    return _copies[sys.stdin]


def is_litter(name: str) -> bool:
    """Whether a Mac or Office left this file or folder beside the user's own."""
    return name.startswith(("._", "~$")) or name in ("__MACOSX", ".AppleDouble", ".DS_Store")


@contextmanager
def opened(path: Path, limit: int) -> Iterator[BinaryIO]:
    """Open an ordinary file of at most `limit` bytes. `-` is standard input."""
    try:
        status = on_disk(path).stat()
        if not stat.S_ISREG(status.st_mode):
            kind = "a folder" if stat.S_ISDIR(status.st_mode) else "not an ordinary file"
            raise PolicylintError(f"Cannot read {path}: it is {kind}.")
        if status.st_size > limit:
            message = f"{path} has {status.st_size:,} bytes. The limit is {limit:,} bytes."
            raise PolicylintError(message)
        stream = on_disk(path).open("rb")
    except OSError as error:
        raise PolicylintError(f"Cannot read {path}: {reason(error)}.") from None
    with stream:
        yield stream


def packaged(package: str) -> Path:
    """The folder of one of the product's own packages."""
    return Path(import_module(f"policylint.{package}").__file__ or "").parent


def sha256_of(path: Path) -> str:
    digest = sha256()
    with opened(path, limits.OFFERS_BYTES) as stream:
        while chunk := stream.read(1 << 20):
            digest.update(chunk)
    return digest.hexdigest()


def read_bytes(path: Path, limit: int) -> bytes:
    with opened(path, limit) as stream:
        return stream.read()


def encoding_of(data: bytes) -> str:
    """The encoding of a file that starts with these bytes. A byte-order mark stays in the text."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:2000]
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if zeros.count(0) * 2 > len(zeros) and head.count(0) < len(head) * 0.6:
            return encoding
    try:
        codecs.getincrementaldecoder("utf-8")().decode(data)
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"


def document_kind(data: bytes) -> str | None:
    """What a file is, if its first bytes show that it is not plain text."""
    if data.startswith(b"PK\x03\x04"):
        if b"word/" in data:
            return "a Word document (.docx)"
        return "an Excel workbook" if b"xl/" in data else "a zip archive or Office document"
    if data.lstrip().startswith(b"%PDF-"):
        return "a PDF document"
    for signature, kind in _SIGNATURES.items():
        if data.startswith(signature):
            return kind
    if b"\0" in data[:2000] and not encoding_of(data).startswith(("utf-16", "utf-32")):
        return "a binary file"
    return None


def decode(data: bytes, name: object) -> str:
    encoding = encoding_of(data)
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise PolicylintError(
            f"{name}, line {line}: this is not valid {encoding} text. Save the file as UTF-8."
        ) from None


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Write a file that appears whole or not at all."""
    target = path.resolve()
    draft = target.with_name(f".{os.urandom(6).hex()}.tmp")
    try:
        if path.exists() and not path.is_file():
            with path.open("wb") as device:  # such as NUL, which must not be renamed over
                yield device
            return
        target.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            draft.chmod(stat.S_IMODE(target.stat().st_mode))
        draft.replace(target)
    except OSError as error:
        raise PolicylintError(f"Cannot write {path}: {reason(error)}.") from None
    finally:
        with suppress(OSError):
            draft.unlink()


def write(path: Path, content: str | bytes) -> None:
    with replacing(path) as stream:
        stream.write(content.encode(errors="replace") if isinstance(content, str) else content)
