"""The blank document: our own styles and footer, or a seller's styles and letterhead."""

import re
from copy import deepcopy
from datetime import datetime
from io import BytesIO
from pathlib import Path
from typing import Any, NamedTuple
from zipfile import ZipFile

from docx import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Inches, Pt, RGBColor

from policylint import files, limits
from policylint.documents.enclosure import enclosure_of
from policylint.documents.package import Package
from policylint.errors import PolicylintError
from policylint.words import printable

CELL = "Policy Table"
_INK = RGBColor(0x1F, 0x3A, 0x5F)
_SIZES = {"Normal": 10, "Title": 20, "Heading 1": 13, "Heading 2": 11, "Footer": 8}


class Template(NamedTuple):
    data: bytes
    name: str


def read_template(path: Path) -> Template:
    package = Package(files.read_bytes(path, limits.DOCUMENT_BYTES), str(path))
    if enclosure_of(package):
        raise PolicylintError(
            f"{path} is a filing. A template has only your styles and letterhead."
        )
    # A .dotx differs from a .docx only in the type that it declares.
    stream = BytesIO()
    with ZipFile(stream, "w") as archive:
        for name in package.names:
            data = package.read(name)
            if name == "[Content_Types].xml":
                data = data.replace(b".template.main+xml", b".document.main+xml")
            archive.writestr(name, data)
    return Template(stream.getvalue(), str(path))


def clean(text: str) -> str:
    return re.sub("[\ufffe\uffff]", "\ufffd", printable(text))


def element(tag: str, attributes: str = "", inside: str = "") -> Any:
    return parse_xml(f"<w:{tag} {nsdecls('w')} {attributes}>{inside}</w:{tag}>")


def footer_of(title: str) -> str:
    return f"{clean(title)}, Fuel Cost Policy  |  Page "


def blank(title: str, author: str, template: Template | None) -> Any:
    document = _on_template(template) if template else _plain()
    properties = document.core_properties
    properties.title, properties.author = clean(title)[:255], clean(author)[:255]
    properties.comments = properties.last_modified_by = ""
    properties.created = properties.modified = datetime(2000, 1, 1)
    if CELL not in document.styles:
        cell = document.styles.add_style(CELL, WD_STYLE_TYPE.PARAGRAPH)
        cell.base_style, cell.font.size = document.styles["Normal"], Pt(9)
        cell.paragraph_format.space_before = cell.paragraph_format.space_after = Pt(1)
        cell.paragraph_format.line_spacing = 1
    if not any(section._sectPr.footerReference_lst for section in document.sections):
        line = document.sections[-1].footer.paragraphs[0]
        line.add_run(footer_of(title))
        line._p.append(element("fldSimple", 'w:instr="PAGE"', "<w:r><w:t>1</w:t></w:r>"))
    return document


def _plain() -> Any:
    document: Any = Document()
    for name, size in _SIZES.items():
        style = document.styles[name]
        style.element.get_or_add_rPr().get_or_add_rFonts().attrib.clear()
        style.font.name, style.font.size = "Arial", Pt(size)
        style.paragraph_format.space_after = Pt(6)
        if name not in ("Normal", "Footer"):
            style.font.color.rgb = _INK
    document.styles["Normal"].paragraph_format.line_spacing = 1.1
    document.styles["Heading 1"].paragraph_format.space_before = Pt(16)
    page = document.sections[0]
    page.left_margin = page.right_margin = Inches(1)
    return document


def _on_template(template: Template) -> Any:
    """Word saves only the styles that a document has used, so ours stand in for the rest."""
    try:
        document: Any = Document(BytesIO(template.data))
        document.sections[-1]
    except (KeyError, IndexError, ValueError, SyntaxError, AttributeError):
        raise PolicylintError(
            f"{template.name} cannot serve as a template. Save it again in Word, as a .docx file."
        ) from None
    ours = _plain().styles
    for name in (*_SIZES, "Table Grid"):
        if name not in document.styles:
            document.styles.element.append(deepcopy(ours[name].element))
    body = document.element.body
    while (
        len(body) > 1 and body[-2].tag.endswith("}p") and not body[-2].xpath(".//w:r|.//w:sectPr")
    ):
        body.remove(body[-2])
    return document
