"""A Word document with numbered sections, clauses and tables."""

import re
from datetime import datetime
from io import BytesIO
from typing import Any

from docx import Document
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Inches, Pt, RGBColor

from policylint.output.tables import Table
from policylint.words import printable

_INK = RGBColor(0x1F, 0x3A, 0x5F)
_WIDTH = 6.5
_MARGIN = 0.6


def _clean(text: str) -> str:
    return re.sub("[\ufffe\uffff]", "\ufffd", printable(text))


def _xml(tag: str, attributes: str = "", inside: str = "") -> Any:
    return parse_xml(f"<w:{tag} {nsdecls('w')} {attributes}>{inside}</w:{tag}>")


class Writer:
    """Numbers are plain text, so that a citation of a clause survives any copying."""

    def __init__(self, title: str, author: str, footer: str) -> None:
        self.document = Document()
        self.numbers = [0, 0, 0]
        self._level = 1
        properties = self.document.core_properties
        properties.title, properties.author = _clean(title)[:255], _clean(author)[:255]
        properties.comments = properties.last_modified_by = ""
        properties.created = properties.modified = datetime(2000, 1, 1)
        self._set_styles()
        section = self.document.sections[0]
        section.left_margin = section.right_margin = Inches(1)
        line = section.footer.paragraphs[0]
        line.add_run(f"{_clean(footer)}  |  Page ")
        line._p.append(_xml("fldSimple", 'w:instr="PAGE"', "<w:r><w:t>1</w:t></w:r>"))

    def _set_styles(self) -> None:
        sizes = {
            "Normal": 11,
            "Title": 24,
            "Subtitle": 13,
            "Heading 1": 14,
            "Heading 2": 12,
            "Footer": 9,
        }
        for name, size in sizes.items():
            style: Any = self.document.styles[name]
            fonts = style.element.get_or_add_rPr().get_or_add_rFonts()
            fonts.attrib.clear()
            style.font.name, style.font.size, style.font.italic = "Calibri", Pt(size), False
            style.paragraph_format.space_after = Pt(6)
            if name not in ("Normal", "Footer"):
                style.font.color.rgb = _INK

    def title(self, title: str, subtitle: str) -> None:
        self.document.add_paragraph(_clean(title), "Title")
        self.document.add_paragraph(_clean(subtitle), "Subtitle")

    def _numbered(self, level: int, style: str | None = None) -> Any:
        self.numbers[level] += 1
        self.numbers[level + 1 :] = [0] * (2 - level)
        paragraph = self.document.add_paragraph(style=style)
        paragraph.paragraph_format.left_indent = Inches(_MARGIN)
        paragraph.paragraph_format.first_line_indent = Inches(-_MARGIN)
        paragraph.paragraph_format.tab_stops.add_tab_stop(Inches(_MARGIN))
        paragraph.add_run(".".join(map(str, self.numbers[: level + 1])) + "\t")
        return paragraph

    def section(self, title: str) -> None:
        self._numbered(0, "Heading 1").add_run(_clean(title))
        self._level = 1

    def subsection(self, title: str) -> None:
        self._numbered(1, "Heading 2").add_run(_clean(title))
        self._level = 2

    def clause(self, text: str, lead: str = "", notes: list[str] | None = None) -> None:
        """`lead` is set in bold. `notes` are the author's own paragraphs."""
        paragraph = self._numbered(self._level)
        if lead:
            paragraph.add_run(f"{_clean(lead)}. ").bold = True
        paragraph.add_run(_clean(text))
        paragraph.paragraph_format.keep_with_next = text.endswith(":")
        self.paragraphs(notes or [])

    def paragraphs(self, texts: list[str], indent: float = _MARGIN, italic: bool = False) -> None:
        for text in texts:
            paragraph = self.document.add_paragraph()
            paragraph.paragraph_format.left_indent = Inches(indent)
            paragraph.add_run(_clean(text)).italic = italic

    def equation(self, text: str) -> None:
        self.paragraphs([text], _MARGIN + 0.3, italic=True)

    def table(self, table: Table, shares: tuple[float, ...] = ()) -> None:
        """`shares` are the columns' relative widths."""
        if table.caption:
            self.paragraphs([table.caption], italic=True)
            self.document.paragraphs[-1].paragraph_format.keep_with_next = True
        shares = shares or (1,) * len(table.header)
        widths = [Inches((_WIDTH - _MARGIN) * share / sum(shares)) for share in shares]
        grid = self.document.add_table(0, len(shares), "Table Grid")
        grid.autofit = False
        indent = _xml("tblInd", f'w:w="{int(_MARGIN * 1440) + 100}" w:type="dxa"')
        grid._tbl.tblPr.insert_element_before(indent, "w:tblLayout", "w:tblLook")
        for column, width in zip(grid.columns, widths, strict=True):
            column.width = width
        for number, texts in enumerate([table.header, *table.rows]):
            row: Any = grid.add_row()
            row._tr.get_or_add_trPr().extend(
                [_xml("cantSplit"), *([_xml("tblHeader")] if not number else [])]
            )
            for position, (cell, text) in enumerate(zip(row.cells, texts, strict=True)):
                paragraph = cell.paragraphs[0]
                run = paragraph.add_run(_clean(text))
                run.font.size, run.bold = Pt(9.5), not number
                layout = paragraph.paragraph_format
                layout.space_before = layout.space_after = Pt(1.5)
                layout.line_spacing = 1
                layout.keep_with_next = number < (len(table.rows) if len(table.rows) < 12 else 2)
                if position in table.numeric:
                    paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
                if not number:
                    cell._tc.get_or_add_tcPr().append(_xml("shd", 'w:val="clear" w:fill="E8EDF4"'))
        gap = self.document.add_paragraph().paragraph_format
        gap.space_after, gap.line_spacing = Pt(0), Pt(8)
        self.paragraphs(list(table.remarks))

    def content(self) -> bytes:
        stream = BytesIO()
        self.document.save(stream)
        return stream.getvalue()
