"""A table in JSON: the list of records that the APIs of EIA, PJM and FRED answer with."""

import json
from collections.abc import Iterator
from typing import Any

from policylint import limits
from policylint.data.sheets import Row, Sheet
from policylint.errors import PolicylintError

_DEPTH = 4
_TOTALS = ("total", "totalRows", "count")


def json_sheet(name: str, text: str) -> Sheet:
    """Row 1 has the keys, so the first record is row 2."""
    found = list(_lists(_parsed(name, text), {}, 0))
    found = [each for each in found if len(each[0]) > 1 and _has_digits(each[0][0])] or found
    if len(found) != 1:
        holds = "several lists" if found else "no list"
        raise PolicylintError(f"{name} is JSON with {holds} of records. Save the table as CSV.")
    records, parent = found[0]
    keys = list(dict.fromkeys(key for record in records for key in record))
    if len(records) > limits.TABLE_ROWS or len(keys) * len(records) > limits.WORKBOOK_CELLS:
        raise PolicylintError(f"{name} has too many records for JSON. Save the table as CSV.")

    def rows() -> Iterator[Row]:
        yield 1, keys
        for number, record in enumerate(records, 2):
            yield number, [_as_text(record.get(key)) for key in keys]

    total = next((str(parent[key]) for key in _TOTALS if key in parent), "")
    warning = ""
    if total.isdecimal() and len(total) < 12 and int(total) > len(records):
        warning = f"it is one page of an answer, with {len(records):,} of {int(total):,} records."
    return Sheet("", "JSON records", ",", rows, warning=warning)


def _parsed(name: str, text: str) -> Any:
    """Numbers keep their digits. Several documents in a row are a record each."""
    decoder = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str)
    try:
        try:
            return decoder.decode(text)
        except json.JSONDecodeError as error:
            if error.msg != "Extra data":
                raise
            return [decoder.decode(line) for line in text.splitlines() if line.strip()]
    except (ValueError, RecursionError):
        message = "is JSON that is cut short or damaged. Download it again, or use CSV"
        raise PolicylintError(f"{name} {message}.") from None


def _lists(
    value: Any, parent: dict[str, Any], depth: int
) -> Iterator[tuple[list[dict[str, Any]], dict[str, Any]]]:
    if isinstance(value, list) and value and all(isinstance(item, dict) for item in value):
        yield value, parent
    elif isinstance(value, dict) and depth < _DEPTH:
        for key, inner in value.items():
            if key not in ("links", "request", "warnings", "schema"):
                yield from _lists(inner, value, depth + 1)


def _has_digits(record: dict[str, Any]) -> bool:
    return any(_as_text(value)[:1].isdigit() for value in record.values())


def _as_text(value: object) -> str:
    return "" if value is None else "(nested)" if isinstance(value, dict | list) else str(value)
