"""The text of a PDF, without its running headers and footers."""

import logging
import re
import unicodedata
from collections import Counter
from io import BytesIO

from pypdf import PdfReader

from policylint import files, limits
from policylint.documents.passages import Passage, tidied
from policylint.documents.plain import from_lines
from policylint.errors import PolicylintError
from policylint.words import listed

_LIGATURES = re.compile("[\ufb00-\ufb06]")
_EDGE = 2  # lines at each end of a page
_FEWEST_LETTERS = 40


def read_pdf(data: bytes, name: str) -> tuple[list[Passage], list[str]]:
    """Its passages, and remarks on what could not be read."""
    pages = _pages(data, name)
    blank = [n for n, lines in enumerate(pages, 1) if _letters(lines) < _FEWEST_LETTERS]
    if len(blank) == len(pages):
        raise PolicylintError(
            f"{name} has no text: it looks like a scan. Ask for the Word file, or run text "
            "recognition (OCR) on it first."
        )
    remarks = [f"Little or no text on page {listed(blank)}. A scan is not read."] if blank else []
    return from_lines(enumerate(_without_margins(pages), 1)), remarks


def _letters(lines: list[str]) -> int:
    return sum(character.isalpha() for line in lines for character in line)


def _pages(data: bytes, name: str) -> list[list[str]]:
    if b"%PDF-" not in data[:1024]:
        kind = files.document_kind(data) or ("plain text" if data else "empty")
        raise PolicylintError(f"{name} is {kind}, not a PDF document.")
    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    encrypted = PolicylintError(f"{name} is encrypted. Ask for a copy with no password.")
    pages, size = [], 0
    try:
        reader = PdfReader(BytesIO(data))
        # One that is locked only against editing opens with no password.
        if reader.is_encrypted and not reader.decrypt(""):
            raise encrypted
        if len(reader.pages) > limits.DOCUMENT_PAGES:
            raise PolicylintError(f"{name} is over the limit of {limits.DOCUMENT_PAGES} pages.")
        for page in reader.pages:
            content = page.get_contents()
            size += len(content.get_data()) if content is not None else 0
            if size > limits.DOCUMENT_MARKUP_BYTES:
                raise _oversized(name)
            text = _LIGATURES.sub(
                lambda m: unicodedata.normalize("NFKC", m[0]), page.extract_text()
            )
            pages.append([line for line in map(tidied, text.split("\n")) if line])
    except (PolicylintError, MemoryError):
        raise
    except Exception as error:  # pypdf has no one error for a damaged file.
        if type(error).__name__ == "LimitReachedError":
            raise _oversized(name) from None
        if b"/Encrypt" in data:
            raise encrypted from None
        raise PolicylintError(f"{name} is a damaged PDF document. Get or save it again.") from None
    return pages


def _oversized(name: str) -> PolicylintError:
    most = limits.DOCUMENT_MARKUP_BYTES
    return PolicylintError(f"{name} unpacks to more than {most:,} bytes, which is the limit.")


def _without_margins(pages: list[list[str]]) -> list[str]:
    """A line at the edge of most pages is kept only on the first. A page number is dropped."""

    def shape(line: str) -> str:
        return re.sub(r"(?i)page \d+(?: of \d+)?|^\W*\d{1,3}\W*$|^\d+ of \d+$", "", line).strip()

    edges = [{shape(line) for line in lines[:_EDGE] + lines[-_EDGE:]} for lines in pages]
    counts = Counter(text for own in edges for text in own)
    running = {text for text, count in counts.items() if count > max(1, len(pages) / 2)} | {""}
    kept: list[str] = []
    for page, lines in enumerate(pages):
        for number, line in enumerate(lines):
            is_edge = number < _EDGE or number >= len(lines) - _EDGE
            if not (is_edge and shape(line) in running) or (not page and shape(line)):
                kept.append(line)
    return kept
