"""Reading the TOML files that users type: settings, feeds and studies."""

import re
import tomllib
from decimal import Decimal
from pathlib import Path
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator
from pydantic_core import ErrorDetails

from policylint import files, limits
from policylint.errors import PolicylintError
from policylint.words import suggestion

_EXPECTED = {
    "int": "a whole number", "decimal": "a number", "string": "text in quotes",
    "bool": "true or false", "list": "a list in [ ]", "dict": "a table", "model": "a table",
    "date": "a date such as 2027-01-12", "finite": "a number",
}  # fmt: skip


class Section(BaseModel):
    """A table in which an unknown key is an error. `fail-on` and `fail_on` are one key."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _underscores(cls, table: Any) -> Any:
        if not isinstance(table, dict):
            return table
        renamed = {key.replace("-", "_"): value for key, value in table.items()}
        if len(renamed) < len(table):
            raise ValueError("has one key twice, once with `-` and once with `_`")
        return renamed


S = TypeVar("S", bound=Section)


def read_toml(path: Path) -> dict[str, Any]:
    data = files.read_bytes(path, limits.SETTINGS_BYTES)
    if kind := files.document_kind(data):
        raise PolicylintError(f"{path} is {kind}, not a TOML text file.")
    text = re.sub("\r+\n?", "\n", files.decode(data, path).replace("\ufeff", "")).rstrip("\x1a")
    try:
        return tomllib.loads(text, parse_float=Decimal)
    except (ValueError, RecursionError) as error:
        problem = "it is nested too deeply" if isinstance(error, RecursionError) else str(error)
    try:
        pasted = text.translate(str.maketrans("“”‘’\u00a0\u2212", "\"\"'' -"))
        return tomllib.loads(pasted, parse_float=Decimal)
    except (ValueError, RecursionError):
        advice = " Put a Windows path in 'single quotes'." if "\\" in text else ""
        raise PolicylintError(f"{path} is not valid TOML: {problem}.{advice}") from None


def validated(model: type[S], table: Any, place: object, folder: Path | None = None) -> S:
    """`folder` is the one that paths in the table are relative to."""
    try:
        return model.model_validate(table, context=folder)
    except ValidationError as error:
        messages = dict.fromkeys(_said(model, detail, table) for detail in error.errors())
        raise PolicylintError("\n".join(f"{place}: {message}" for message in messages)) from None


def _as_typed(path: tuple[int | str, ...], table: Any) -> str:
    key = ""
    for part in path:
        if isinstance(part, int):
            key += f"[{part + 1}]"
            table = table[part] if isinstance(table, list) else None
        else:
            own = table if isinstance(table, dict) else {}
            typed = next((name for name in own if name.replace("-", "_") == part), part)
            key, table = f"{key}.{typed}", own.get(typed)
    return key.lstrip(".")


def _said(model: type[Section], detail: ErrorDetails, table: Any) -> str:
    path, kind = detail["loc"], detail["type"]
    key = _as_typed(path, table)
    if kind == "extra_forbidden":
        return f"`{key}` is not a known key. {suggestion(str(path[-1]), _keys(model, path[:-1]))}"
    if kind == "missing":
        return f"`{key}` is missing."
    subject = f"`{key}`" if key else "it"
    if kind == "value_error":
        return f"{subject} {detail['ctx']['error']}."
    if expected := _EXPECTED.get(kind.partition("_")[0]):
        return f"{subject} must be {expected}."
    return f"{subject} must {detail['msg'].partition('should ')[2] or 'have another value'}."


def _keys(model: Any, path: tuple[int | str, ...]) -> list[str]:
    for part in path:
        if isinstance(part, str) and part in model.model_fields:
            options = [model.model_fields[part].annotation]
            while options:
                option = options.pop()
                options += get_args(option)
                if (
                    isinstance(option, type)
                    and not get_args(option)
                    and issubclass(option, Section)
                ):
                    model = option
    return [field.alias or name for name, field in model.model_fields.items()]
