"""Word and PDF files for the tests to read."""

import io
import re
import subprocess
import zipfile
from pathlib import Path

import docx

from tests.support import program


def word(name, *paragraphs):
    """Each paragraph is text, or text and a style, or the rows of a table."""
    document = docx.Document()
    for paragraph in paragraphs:
        if isinstance(paragraph, list):
            table = document.add_table(len(paragraph), len(paragraph[0]))
            for row, texts in zip(table.rows, paragraph, strict=True):
                for cell, text in zip(row.cells, texts, strict=True):
                    cell.text = text
        else:
            document.add_paragraph(*(paragraph if isinstance(paragraph, tuple) else [paragraph]))
    document.save(name)
    return Path(name)


def word_from_markdown(path, name):
    """With Word's own numbering, so that no clause's number is in the text."""
    paragraphs = []
    for block in path.read_text("utf-8").replace("**", "").split("\n\n"):
        if block.lstrip().startswith("|"):
            rows = [line.strip()[1:-1].split("|") for line in block.splitlines()]
            paragraphs.append([row for row in rows if "---" not in row[0]])
        elif block.startswith("#"):
            paragraphs.append((block.lstrip("# "), "Heading 1"))
        elif match := re.match(r"\d+\. ", block):
            paragraphs.append((block[match.end() :], "List Number"))
        else:
            paragraphs.append(block)
    return word(name, *paragraphs)


def repacked(data, change, part="word/document.xml"):
    """The same Word file with one part changed."""
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(stream, "w", 8) as new:
        for name in old.namelist():
            content = old.read(name)
            if name == part:
                content, before = change(content.decode()).encode(), content
                assert content != before
            new.writestr(name, content)
    return stream.getvalue()


def saved_by_libreoffice(kind, *paths):
    profile = f"-env:UserInstallation={Path('profile').resolve().as_uri()}"
    command = [program("soffice", "libreoffice"), profile, "--headless", "--convert-to", kind]
    subprocess.run([*command, "--outdir", "saved", *paths], check=True, timeout=180)
    return [Path("saved", f"{Path(path).stem}.{kind}") for path in paths]
