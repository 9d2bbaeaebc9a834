"""The parts of a Word file, read within stated limits."""

import posixpath
import zipfile
import zlib
from io import BytesIO
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser

from policylint import files, limits
from policylint.errors import PolicylintError

_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, RuntimeError, ValueError, EOFError, OSError)


class _Builder(TreeBuilder):
    def doctype(self, name: str, pubid: str | None, system: str | None) -> None:
        raise ParseError("Word never writes a document type, which could define entities")


def local(name: str) -> str:
    """A tag or an attribute without its namespace."""
    return name.rpartition("}")[2]


class Package:
    def __init__(self, data: bytes, name: str) -> None:
        self.name = name
        if data.startswith(b"\xd0\xcf\x11\xe0"):
            raise PolicylintError(
                f"{name} is encrypted, or is in Word's old format. Save it as a .docx file with "
                "no password."
            )
        if not data.startswith(b"PK"):
            kind = files.document_kind(data) or ("plain text" if data else "empty")
            raise PolicylintError(f"{name} is {kind}, not a Word document.")
        try:
            self._archive = zipfile.ZipFile(BytesIO(data))
        except _ZIP_FAULTS:
            raise self.damaged() from None
        parts = self._archive.infolist()
        self.names = [part.filename for part in parts]
        if len(parts) > limits.DOCUMENT_PARTS:
            raise self._over(f"has more than {limits.DOCUMENT_PARTS:,} parts")
        if sum(part.file_size for part in parts) > limits.DOCUMENT_UNPACKED_BYTES:
            raise self._over(f"unpacks to more than {limits.DOCUMENT_UNPACKED_BYTES:,} bytes")
        if len({name.lower() for name in self.names}) < len(parts):
            raise self.damaged()  # Programs disagree on which of the two parts counts.
        self._markup = 0
        main = self.related("", "officeDocument")
        if len(main) != 1 or not main[0].startswith("word/"):
            raise PolicylintError(f"{name} is a zip archive, but not a Word document.")
        self.main = main[0]

    def damaged(self) -> PolicylintError:
        return PolicylintError(f"{self.name} is a damaged Word document. Get or save it again.")

    def _over(self, what: str) -> PolicylintError:
        return PolicylintError(f"{self.name} {what}, which is the limit. Save the policy alone.")

    def read(self, part: str) -> bytes:
        try:
            with self._archive.open(part) as stream:
                return stream.read(self._archive.getinfo(part).file_size)
        except (KeyError, *_ZIP_FAULTS):
            raise self.damaged() from None

    def xml(self, part: str) -> Element:
        data = self.read(part)
        self._markup += len(data)
        if self._markup > limits.DOCUMENT_MARKUP_BYTES:
            raise self._over(f"unpacks to more than {limits.DOCUMENT_MARKUP_BYTES:,} bytes of text")
        try:
            parser = XMLParser(target=_Builder())
            parser.feed(data)
            root: Element = parser.close()
        except (ParseError, ValueError, LookupError):
            raise self.damaged() from None
        return root

    def related(self, part: str, kind: str) -> list[str]:
        """The parts of a kind that this one refers to. Links to other files are not followed."""
        folder, name = posixpath.split(part)
        index = posixpath.join(folder, "_rels", f"{name}.rels")
        targets = (
            posixpath.normpath(posixpath.join("/", folder, link.get("Target", ""))).lstrip("/")
            for link in (self.xml(index) if index in self.names else ())
            if link.get("Type", "").endswith(f"/{kind}") and link.get("TargetMode") != "External"
        )
        return list(dict.fromkeys(targets))
