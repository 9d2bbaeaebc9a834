"""How a table was read, for `inspect` and for the replay and audit reports."""

import re
import shlex
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from policylint.data.account import Account, LeftOut
from policylint.data.inspection import Inspection
from policylint.data.tables import Setting, as_toml
from policylint.output.tables import Table
from policylint.output.terminal import safe
from policylint.words import counted, listed, runs

_TELLING = ("money", "dates", "hours", "units", "an ID")
_ALTERNATIVES = 8
_HEADING = 70
_KINDS = {
    "daily": "a value for each day",
    "hourly": "a value for each hour",
    "monthly": "a value for each month",
    "ledger": "a ledger",
    "offers": "submitted offers",
    "operation": "operating data",
}


class View(NamedTuple):
    title: str
    facts: list[tuple[str, str]]
    columns: Table
    notes: list[str]


def _rows(numbers: Sequence[int]) -> str:
    spans = (str(a) if a == b else f"{a} to {b}" for a, b in runs(numbers))
    return f"{'row' if len(numbers) == 1 else 'rows'} {listed(spans)}"


def _left(reason: str, left: LeftOut) -> str:
    which = _rows(left.rows) if left.count == len(left.rows) else f"from row {left.rows[0]}"
    return f"{counted(left.count, 'row')}: {reason} ({which})"


def view(account: Account) -> View:
    facts = [("Format", account.form)]
    if account.sheet:
        others = f" (not read: {listed(account.other_sheets)})" if account.other_sheets else ""
        facts.append(("Sheet", account.sheet + others))
    header = _rows(account.header_rows) if account.header_rows else "none"
    titles = f", below a title in {_rows(account.title_rows)}" if account.title_rows else ""
    facts.append(("Header", header + titles))
    if account.used >= 0 and account.rows:
        facts.append(("Rows", f"{account.used:,} used, of {account.rows:,}"))
    facts += [("Left out", _left(*pair)) for pair in account.left_out.items()]
    if account.first:
        facts.append(("Period", f"{account.first} to {account.last}"))
    if account.gap_count:
        gaps = (f"after {gap.after} until {gap.before}" for gap in account.longest_gaps[:2])
        which = "the longest " if account.gap_count > 2 else ""
        facts.append(("Gaps", f"{account.gap_count:,}, {which}{listed(gaps)}"))
    shown = [c for c in account.columns if c.use or c.heading or c.looks_like != "empty"]
    rows = [
        (c.letter, c.heading, c.use or f"not used ({_looks(c.looks_like)})", c.unit) for c in shown
    ]
    title = f"{account.file}, for {account.purpose}" if account.purpose else account.file
    return View(title, facts, Table(("Column", "Heading", "Read as", "Unit"), rows), account.notes)


def _looks(looks_like: str) -> str:
    return f"looks like {looks_like}" if looks_like in _TELLING else looks_like


def inspection_lines(path: Path, inspection: Inspection) -> Iterator[str]:
    _, facts, columns, notes = view(inspection.account)
    yield safe(f"{path}, read as {_KINDS.get(inspection.kind, inspection.kind)}")
    yield ""
    yield from (safe(f"  {label:<9} {fact}") for label, fact in facts)
    yield ""
    rows = [[_cut(safe(cell)) for cell in row] for row in (columns.header, *columns.rows)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        yield "  " + "  ".join(map(str.ljust, row, widths)).rstrip()
    if notes:
        yield ""
        yield from (safe(f"  {note}") for note in notes)
    if not inspection.problem:
        yield ""
        yield from map(safe, how_to_use(path, inspection))


def _cut(text: str) -> str:
    return text if len(text) <= _HEADING else f"{text[: _HEADING - 1]}…"


def how_to_use(path: Path, inspection: Inspection) -> Iterator[str]:
    """A section for a feeds file, or for a table that takes none, the command."""
    settings, open_keys = inspection.settings, inspection.open_keys
    if inspection.kind in ("offers", "operation"):
        command = "audit POLICY" if inspection.kind == "offers" else "fit"
        yield f"policylint {command} {_quoted(str(path))} {_options(settings)}".rstrip()
        for key, others in open_keys.items():
            yield f"# A guess. Or: {_others([_options({key: other}) for other in others])}"
        return
    name = re.sub("[^a-z0-9]+", "_", path.stem.lower()).strip("_") or "source"
    yield "# For a --feeds file. Put the source's name in the brackets."
    yield f"[{name}]"
    yield f"file = {as_toml(path.as_posix())}"
    for key, value in settings.items():
        if key in open_keys:
            yield f"# A guess. Or: {_others([as_toml(_last(other)) for other in open_keys[key]])}"
        yield f"{key} = {as_toml(value)}"


def _last(setting: Setting) -> str:
    """Of a table of values, only the last is in question."""
    return setting if isinstance(setting, str) else list(setting.values())[-1]


def _others(choices: list[str]) -> str:
    more = [f"{len(choices) - _ALTERNATIVES:,} more"] if len(choices) > _ALTERNATIVES else []
    return ", ".join(choices[:_ALTERNATIVES] + more) or "another value"


def _quoted(word: str) -> str:
    """In double quotes, which Windows takes too."""
    return word if shlex.quote(word) == word else f'"{word}"'


def _options(settings: Mapping[str, Setting]) -> str:
    words = []
    for key, value in settings.items():
        values = [value] if isinstance(value, str) else [f"{k}={v}" for k, v in value.items()]
        words += [f"--{key.replace('_', '-')} {_quoted(own)}" for own in values]
    return " ".join(words)


def inspection_json(path: Path, inspection: Inspection) -> dict[str, Any]:
    account = inspection.account
    return {
        "file": str(path),
        "kind": inspection.kind,
        "format": account.form,
        "sheet": account.sheet,
        "other_sheets": account.other_sheets,
        "header_rows": account.header_rows,
        "title_rows": account.title_rows,
        "columns": [column._asdict() for column in account.columns],
        "rows": account.rows,
        "rows_used": max(account.used, 0),
        "left_out": [
            {"reason": reason, "count": left.count, "first_rows": left.rows}
            for reason, left in account.left_out.items()
        ],
        "first": account.first,
        "last": account.last,
        "gaps": account.gap_count,
        "longest_gaps": [gap._asdict() for gap in account.longest_gaps],
        "notes": account.notes,
        "warnings": account.warnings,
        "settings": inspection.settings,
        "guessed": inspection.open_keys,
        "problem": inspection.problem,
    }
