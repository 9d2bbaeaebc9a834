"""The policy's source, as it is carried inside a filing."""

from base64 import b64decode, b64encode
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, tostring

from policylint.documents.package import Package
from policylint.errors import PolicylintError

_NAMESPACE = "urn:policylint:filing"
_OWN = f"{{{_NAMESPACE}}}"
ITEM_PROPERTIES = (
    '<?xml version="1.0" encoding="UTF-8"?>'
    '<ds:datastoreItem ds:itemID="{6F0B6C1E-5A57-4C0B-9D53-0F3C1E7A15FC}" '
    'xmlns:ds="http://schemas.openxmlformats.org/officeDocument/2006/customXml">'
    f'<ds:schemaRefs><ds:schemaRef ds:uri="{_NAMESPACE}"/></ds:schemaRefs></ds:datastoreItem>'
).encode()


class Enclosure(NamedTuple):
    """`wording` is a fingerprint of the text as it was written. A sender can change it, so it
    serves only to tell another release's wording from an edit, and never to pass a filing.
    """

    source: bytes
    release: str
    wording: str
    letterhead: tuple[str, ...]

    def xml(self) -> bytes:
        root = Element("filing", xmlns=_NAMESPACE, release=self.release, wording=self.wording)
        SubElement(root, "source").text = b64encode(self.source).decode()
        for line in self.letterhead:
            SubElement(root, "letterhead").text = line
        return bytes(tostring(root, "utf-8", xml_declaration=True))


def enclosure_of(package: Package) -> Enclosure | None:
    parts = map(package.xml, package.related(package.main, "customXml"))
    found = [root for root in parts if root.tag == f"{_OWN}filing"]
    if not found:
        return None
    root, *others = found
    try:
        source = b64decode("".join(root.findtext(f"{_OWN}source", "").split()), validate=True)
    except ValueError:
        source = b""
    if others or not source:
        fault = "more than one policy" if others else "a policy that is damaged"
        raise PolicylintError(f"{package.name} encloses {fault}. Export it again.")
    letterhead = tuple(line.text or "" for line in root.findall(f"{_OWN}letterhead"))
    return Enclosure(source, root.get("release", ""), root.get("wording", ""), letterhead)
