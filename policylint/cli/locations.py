"""Finding policies, and deciding where output goes."""

import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import BinaryIO

import click

from policylint import files
from policylint.cli import messages
from policylint.errors import PolicylintError
from policylint.words import counted, listed


def _files_in(top: Path) -> Iterator[Path]:
    """The user's own files in a folder and below it."""

    def refuse(error: OSError) -> None:
        raise error

    for folder, folders, names in os.walk(top, onerror=refuse):
        folders[:] = [name for name in folders if not _is_tooling(Path(folder, name))]
        yield from (Path(folder, name) for name in names if not files.is_litter(name))


def _search(paths: Iterable[Path], documents: bool) -> tuple[list[Path], int]:
    """The policies, and how many Word and PDF files in folders were passed over."""
    suffixes = (".fcp", *files.DOCUMENT_SUFFIXES) if documents else (".fcp",)
    found: list[Path] = []
    skipped = 0
    for path in paths:
        if not path.is_dir():
            files.on_disk(path)  # Standard input is taken in before any worker needs it.
            found.append(path)
            continue
        every = list(_files_in(path))
        if not (inside := [own for own in every if own.name.lower().endswith(suffixes)]):
            raise PolicylintError(
                f"No policy was found: {path} has no {listed(suffixes, 'or')} file."
            )
        found += sorted(inside, key=lambda path: path.parts)
        if not documents:
            skipped += sum(own.name.lower().endswith((".docx", ".pdf")) for own in every)
    return list(dict.fromkeys(found)), skipped


def find_policies(paths: Iterable[Path]) -> list[Path]:
    """Files as they are named, and the `.fcp` files in folders, in a fixed order."""
    return _search(paths, documents=False)[0]


def to_review(paths: Iterable[Path], documents: bool, against: Path | None) -> list[Path]:
    """As `find_policies`. Documents in folders are reviewed only on request."""
    policies, skipped = _search(paths, documents)
    if against and len(policies) > 1:
        raise click.UsageError("--against compares one policy with one document.")
    if skipped:
        said = f"Did not check {counted(skipped, 'Word or PDF file')}."
        messages.tell(f"{said} Add --documents to check those too.", "warning")
    return policies


def _is_tooling(folder: Path) -> bool:
    return folder.name in (".git", ".venv") or files.is_litter(folder.name)


def keep_inputs(output: Path | None, *inputs: Path) -> None:
    if (
        output
        and output.exists()
        and any(path.exists() and output.samefile(path) for path in inputs)
    ):
        raise PolicylintError(f"{output} is one of the inputs. Choose another name for the output.")


def _is_html(output: Path | None) -> bool:
    return output is not None and output.suffix.lower() in (".html", ".htm")


def report_or_output(output: Path | None) -> tuple[Path | None, Path | None]:
    """An HTML report is written as well as the usual output. Any other file takes that output."""
    return (output, None) if _is_html(output) else (None, output)


def format_for(output: Path | None, format: str | None, formats: Sequence[str]) -> str:
    """The named format, or that of the output's extension, or the first."""
    suffix = "html" if _is_html(output) else output.suffix.lower()[1:] if output else ""
    if not format and suffix in ("xls", "xlsx", "docx", "pdf", "tsv") and suffix not in formats:
        raise click.UsageError(f"This command writes {listed(formats, 'or')}, not {suffix}.")
    return format or (suffix if suffix in formats else formats[0])


def destination(output: Path | None) -> AbstractContextManager[BinaryIO]:
    return files.replacing(output) if output else nullcontext(sys.stdout.buffer)
