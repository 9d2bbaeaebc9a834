"""The docs are true: each page's snippets and commands run, in order, in a folder of its own."""

import json
import re
import shlex
import shutil
import tomllib
from pathlib import Path

import pytest

import policylint
from policylint import limits
from policylint.cli import COMMANDS
from policylint.data.feeds import Feed, read_feeds
from policylint.model.functions import Function
from policylint.model.policy import File
from policylint.model.schema import Blocks, GivenValues, layout
from policylint.output.reference import reference_page
from policylint.studies.opportunity.study import read_study
from policylint.testing import sample
from tests.support import EXAMPLES, ROOT, changed, edited, run, source, write

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def page(name):
    return (ROOT / "docs" / name).read_text("utf-8")


def console(text, status):
    for session in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
        command, *expected = session.splitlines()
        program, *arguments = shlex.split(command)
        assert program == "policylint"
        printed = iter(run(*arguments, status=status).stdout.splitlines())
        for line in expected:
            assert line == "..." or any(own.endswith(line) for own in printed), line


def snippet(language, options, text):
    if language == "diff":
        old, new = (line[1:] for line in text.splitlines())
        write(options["file"], edited(Path(options["file"]), old, new))
    elif "file" in options:
        path = Path(options["file"])
        write(path, (path.read_text("utf-8") + "\n" if path.exists() else "") + text)
    elif "kind" in options:
        path = write("snippet.toml", text)
        assert read_study(path) if options["kind"] == "study" else read_feeds(path, [])
    elif language == "fcp":
        found = policylint.check(policylint.loads(sample(text))).findings
        assert {f.rule for f in found if f.severity == "error"} <= {"example-mismatch"}
    elif language == "python":
        exec(text, {})
    elif language == "console":
        console(text, int(options.get("exit", 0)))
    elif language in ("json", "toml"):
        assert (json if language == "json" else tomllib).loads(text)
    else:
        assert language in ("text", "sh", "yaml")


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_snippets_commands_and_links(path):
    shutil.copytree(EXAMPLES, "examples")
    text = path.read_text("utf-8")
    for language, options, body in re.findall(r"(?ms)^```(\w+)(.*?)\n(.*?)^```$", text):
        snippet(language, dict(option.split("=") for option in options.split()), body)
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text):
        linked = path.parent / target if target else path
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", linked.read_text("utf-8"))
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


def test_the_reference_page_is_fresh():
    assert page("reference.md") == reference_page(), "run `make docs`"


def models_in(model):
    yield model
    for _, mark in layout(model).values():
        if isinstance(mark, Blocks):
            yield from models_in(mark.model)


def test_every_block_and_field_has_a_description():
    for model in models_in(File):
        assert model.__doc__, model
        for key, (_, mark) in layout(model).items():
            assert isinstance(mark, Blocks | GivenValues) or mark.meaning, key


@pytest.mark.parametrize(
    "usage", [u for f in Function for u in f.value.usages], ids=lambda u: u.example
)
def test_every_example_of_a_function_is_right(usage):
    declared = (
        source("other_hub", "index", "$/MMBtu")
        + source("quotes", "quotes", "$/MMBtu")
        + source("trades", "trades", "$/MMBtu")
        + source("temperature", "measurement", "degF")
        + "source stock { kind: inventory; measured_in: $/ton }\n"
        + "".join(
            source(name, "index", unit, "hour")
            for name, unit in (
                ("lmp", "$/MWh"),
                ("pumped", "MWh"),
                ("consumed", "MWh"),
                ("accepted", "MW"),
            )
        )
    )
    (definition,) = policylint.loads(changed(f"{declared}define x: {usage.example}")).definitions
    assert definition.text == usage.example


def test_every_command_feed_key_and_limit_is_documented():
    assert [name for name in COMMANDS if name not in page("commands.md")] == []
    assert [key for key in Feed.model_fields if f"`{key}`" not in page("market-data.md")] == []
    stated = {int(n.replace(",", "")) for n in re.findall(r"\d+(?:,\d{3})*", page("limits.md"))}
    in_other_words = {"RESULT_BITS"}
    assert {
        name for name, n in vars(limits).items() if name.isupper() and n not in stated
    } == in_other_words
