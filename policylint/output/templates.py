"""Rendering the Jinja2 templates, with users' text kept as text."""

import re
from functools import cache
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape

from policylint import files
from policylint.version import __version__
from policylint.words import counted, printable, sentence, spoken

# An underscore inside a word, and a full stop or colon outside an address, mean nothing.
_MARKDOWN = re.compile(
    r"[\\`*\[\]|~#$!]|(?<!\w)_+|_+(?!\w)|(?<=www)\.|:(?=//)|^[-+=]|(?<=^\d)[.)](?= )"
)


def _html(value: Any) -> Any:
    return value if isinstance(value, Markup) else printable(str(value))


def _markdown(value: Any) -> str:
    if isinstance(value, Markup):
        return str(value)
    text = " ".join(printable(str(value)).split())
    text = _MARKDOWN.sub(lambda match: "".join(f"\\{c}" for c in match[0]), text)
    return (
        text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("@", "&#64;")
    )


def _html_code(text: str) -> Markup:
    """A message, with its `quoted` words as code."""
    return Markup(re.sub("`([^`]+)`", r"<code>\1</code>", str(escape(printable(text)))))


def markdown_code(text: str) -> Markup:
    parts = re.split(r"`([^`|<>]+)`", " ".join(printable(text).split()))
    return Markup(
        "".join(
            f"`{part}`" if number % 2 else _markdown(f"x{part}x")[1:-1]
            for number, part in enumerate(parts)
        )
    )


def _fenced(text: str) -> Markup:
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return Markup(f"{fence}text\n{printable(text)}\n{fence}")


@cache
def _environment(is_html: bool) -> Environment:
    environment = Environment(
        loader=FileSystemLoader(files.packaged("reports")),
        autoescape=is_html,
        finalize=_html if is_html else _markdown,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {
        "spoken": spoken,
        "sentence": sentence,
        "counted": counted,
        "fenced": _fenced,
    }
    environment.filters["code"] = _html_code if is_html else markdown_code
    environment.globals["version"] = __version__
    return environment


def render(name: str, /, **values: object) -> str:
    """`name` is a template without its `.j2`, such as `report.html`."""
    return _environment(name.endswith(".html")).get_template(f"{name}.j2").render(values)
