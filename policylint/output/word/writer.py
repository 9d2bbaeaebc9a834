"""A Word document with numbered sections, clauses, equations and tables."""

from collections.abc import Sequence
from io import BytesIO
from typing import Any
from xml.sax.saxutils import escape

from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Inches, Pt

from policylint.output.tables import Table
from policylint.output.word import maths
from policylint.output.word.english import with_dollars
from policylint.output.word.stationery import CELL, Template, blank, clean, element

_MARGIN = Inches(0.6)
_COMPATIBILITY = "http://schemas.openxmlformats.org/markup-compatibility/2006"
_CELL_PADDING = 108  # twips


def _equation(parts: maths.Row, display: bool) -> Any:
    """Word takes the equation. LibreOffice takes the line of text: without its Math component,
    it would show nothing, and drop the equation when it saves.
    """
    markup = f"<m:oMath>{maths.omml(parts)}</m:oMath>"
    if display:
        markup = f"<m:oMathPara>{markup}</m:oMathPara>"
    text = escape(maths.linear(parts))
    line = f'<w:r><w:rPr><w:i/></w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'
    return parse_xml(
        f'<mc:AlternateContent xmlns:mc="{_COMPATIBILITY}" {nsdecls("m", "w")}>'
        f'<mc:Choice Requires="m">{clean(with_dollars(markup))}</mc:Choice>'
        f"<mc:Fallback>{clean(with_dollars(line))}</mc:Fallback></mc:AlternateContent>"
    )


class Writer:
    """Numbers are plain text, so that a citation of a clause survives any copying."""

    def __init__(self, title: str, author: str, template: Template | None = None) -> None:
        self.document = blank(title, author, template)
        self._numbers = [0, 0, 0]
        self._level = 1
        page = self.document.sections[-1]
        margins = (page.left_margin or Inches(1)) + (page.right_margin or Inches(1))
        self._width = (page.page_width or Inches(8.5)) - margins
        self._styles: dict[str, str] = {}

    def _styled(self, paragraph: Any, style: str) -> Any:
        # python-docx would search all the styles for each paragraph.
        if style not in self._styles:
            self._styles[style] = self.document.styles[style].style_id
        paragraph._p.style = self._styles[style]
        return paragraph

    def _paragraph(self, style: str = "Normal", indent: int = 0) -> Any:
        paragraph = self._last = self._styled(self.document.add_paragraph(), style)
        if indent:
            paragraph.paragraph_format.left_indent = indent
        return paragraph

    def _say(self, paragraph: Any, text: str, bold: bool = False, display: bool = False) -> None:
        for piece in maths.pieces(text):
            if isinstance(piece, str):
                paragraph.add_run(clean(with_dollars(piece))).bold = bold or None
            else:
                paragraph._p.append(_equation(piece, display))

    def title(self, title: str) -> None:
        self._paragraph("Title").add_run(clean(title))

    def _numbered(self, level: int, style: str) -> Any:
        self._numbers[level] += 1
        self._numbers[level + 1 :] = [0] * (2 - level)
        paragraph = self._paragraph(style, _MARGIN)
        paragraph.paragraph_format.first_line_indent = -_MARGIN
        paragraph.paragraph_format.tab_stops.add_tab_stop(_MARGIN)
        if style != "Normal":  # A template may number its headings.
            paragraph._p.pPr.get_or_add_numPr().get_or_add_numId().val = 0
        paragraph.add_run(".".join(map(str, self._numbers[: level + 1])) + "\t")
        return paragraph

    def section(self, title: str) -> None:
        self._numbered(0, "Heading 1").add_run(clean(title))
        self._level = 1

    def subsection(self, title: str) -> None:
        self._numbered(1, "Heading 2").add_run(clean(title))
        self._level = 2

    def clause(self, text: str, lead: str = "", notes: Sequence[str] = ()) -> None:
        """`lead` is set in bold. `notes` are the author's own paragraphs."""
        paragraph = self._numbered(self._level, "Normal")
        if lead:
            self._say(paragraph, f"{lead}. ", bold=True)
        self._say(paragraph, text)
        paragraph.paragraph_format.keep_with_next = text.endswith(":")
        self.notes(notes)

    def notes(self, texts: Sequence[str]) -> None:
        """The author's paragraphs, word for word."""
        for text in texts:
            self._paragraph(indent=_MARGIN).add_run(clean(text))

    def paragraphs(self, texts: Sequence[str]) -> None:
        for text in texts:
            paragraph = self._paragraph(indent=_MARGIN)
            self._say(paragraph, text)
            paragraph.paragraph_format.keep_with_next = text.endswith(":")

    def small_print(self, text: str) -> None:
        self._paragraph(CELL).add_run(clean(text)).italic = True

    def equation(self, parts: maths.Row) -> None:
        for line in maths.lines(parts):
            self._last.paragraph_format.keep_with_next = True
            paragraph = self._paragraph(indent=_MARGIN)
            paragraph.alignment = WD_ALIGN_PARAGRAPH.CENTER
            self._say(paragraph, line, display=True)

    def table(
        self,
        table: Table,
        shares: Sequence[float] = (),
        bold: Sequence[int] = (),
        wide: bool = False,
        height: float = 0,
    ) -> None:
        """`shares` are the columns' relative widths, and `bold` the rows whose ends stand out.

        A table with no header has labels in its first column. A row of one cell is a heading.
        """
        if table.caption:
            self.paragraphs([f"{table.caption.rstrip('.')}:"])
        shares = shares or (1,) * len(table.header)
        indent = 0 if wide else _MARGIN
        grid = self.document.add_table(0, len(shares), "Table Grid")
        grid.autofit = False
        offset = element("tblInd", f'w:w="{indent // 635 + _CELL_PADDING}" w:type="dxa"')
        grid._tbl.tblPr.insert_element_before(offset, "w:tblLayout", "w:tblLook")
        for column, share in zip(grid.columns, shares, strict=True):
            column.width = int((self._width - indent - _CELL_PADDING * 635) * share / sum(shares))
        rows = [table.header, *table.rows] if table.header else table.rows
        for number, texts in enumerate(rows, -1 if table.header else 0):
            row = grid.add_row()
            properties = row._tr.get_or_add_trPr()
            properties.append(element("cantSplit"))
            if number < 0:
                properties.append(element("tblHeader"))
            if height:
                row.height = Inches(height)
            cells = row.cells
            if len(texts) == 1:
                cells = [cells[0].merge(cells[-1])]
            is_heading = number < 0 or len(texts) == 1
            stays = len(rows) < 9 and number < len(table.rows) - 1
            for position, (cell, text) in enumerate(zip(cells, texts, strict=True)):
                paragraph = self._styled(cell.paragraphs[0], CELL)
                is_label = is_heading or not (table.header or position)
                self._say(paragraph, text, is_label or (number in bold and position != 1))
                paragraph.paragraph_format.keep_with_next = stays or None
                if position in table.numeric:
                    paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
                if is_label:
                    shade = element("shd", 'w:val="clear" w:fill="E8EDF4"')
                    cell._tc.get_or_add_tcPr().append(shade)
        gap = self._paragraph().paragraph_format
        gap.space_after, gap.line_spacing = Pt(0), Pt(8)
        self.paragraphs(table.remarks)

    def content(self) -> bytes:
        stream = BytesIO()
        self.document.save(stream)
        return stream.getvalue()
