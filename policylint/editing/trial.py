"""Try it: pricing an hour that the author describes, which is an example not yet written down."""

import re
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from policylint.binding.loader import load_text
from policylint.editing.document import Document, Edit, written_name
from policylint.editing.filling import filled
from policylint.errors import PolicylintError
from policylint.model.examples import Example
from policylint.model.policy import Policy
from policylint.model.sources import COUNT, YES_OR_NO, Source
from policylint.pricing.examples import ExampleRun, run_example
from policylint.syntax.source_text import LanguageError
from policylint.syntax.tree import Field

_NUMBER = re.compile(r"\$?(-?[0-9.,]*[0-9])")


class Trial(NamedTuple):
    """All as typed. `values` go by an entry's key, and `more` has further lines of `given`."""

    unit: str
    day: str
    hour: str
    market: str
    values: dict[str, str]
    more: str = ""


class Entry(NamedTuple):
    """A box in which to type a source's value."""

    key: str
    unit: str
    source: Source


def entries(policy: Policy) -> list[Entry]:
    """Ledgers, trades and dated values take several lines, so they go in `more`."""
    calls = r"(?:latest|last|earlier|prior_month|weighted_average|storage_losses)\s*\([^)\n]*"
    looking_back = " ".join(re.findall(calls, policy.text.text.lower()))
    found = []
    for source in policy.sources:
        if source.value or source.kind in ("inventory", "trades"):
            continue
        unit = "yes or no" if source.measure == YES_OR_NO else source.measure.text
        found.append(Entry(source.name, unit, source))
        if source.kind != "quotes" and source.name.lower() in re.findall(r"\w+", looking_back):
            found.append(Entry(f"latest {source.name}", unit, source))
    return found


def trial_of_example(policy: Policy, example: Example) -> Trial:
    keys = {entry.key.lower(): entry for entry in entries(policy)}
    values, more = {}, []
    for item in example.given.syntax.items if example.given else ():
        key = f"{item.key} {policy.text[item.label.span]}" if item.label else item.key
        if isinstance(item, Field) and (entry := keys.get(key.lower())):
            written = policy.text.written(item.value_span)
            values[entry.key] = without_unit(written, entry.source)
        elif isinstance(item, Field):
            more.append(policy.text.written(item.span))
        else:
            lines = (f"  {policy.text.written(line.span)}" for line in item.items)
            more += [f"{key} {{", *lines, "}"]
    day, hour = str(example.day), str(example.hour)
    return Trial(example.unit.name, day, hour, example.market, values, "\n".join(more))


def first_trial(policy: Policy, unit: str = "") -> Trial:
    """Where to start: a unit's first example, or else noon on the policy's first day."""
    examples = sorted(policy.examples, key=lambda example: example.unit.name != unit)
    if examples:
        trial = trial_of_example(policy, examples[0])
        return trial._replace(unit=unit or trial.unit)
    unit = unit or next((each.name for each in policy.units), "")
    return Trial(unit, str(policy.terms.effective), "12", "day_ahead", {})


def without_unit(written: str, source: Source) -> str:
    parts = [part.removesuffix(f" {source.measure.text}") for part in written.split(", ")]
    return ", ".join(parts) if all(map(_NUMBER.fullmatch, parts)) else written


def _with_unit(typed: str, source: Source) -> str:
    """A bare number is in the source's own unit."""
    unit = "" if source.measure in (COUNT, YES_OR_NO) else source.measure.text
    parts = ((part, _NUMBER.fullmatch(part)) for part in re.split(r",\s+", typed))
    return ", ".join(f"{bare[1]} {unit}".strip() if bare else part for part, bare in parts)


def _lines(policy: Policy, trial: Trial, title: str) -> Iterator[tuple[str, str]]:
    """Each line of the example, after the name of the box that it came from."""
    yield "Title", f'example "{title}" {{'
    yield "Unit", f"  unit: {written_name(trial.unit)}"
    yield "Day", f"  day: {trial.day}"
    yield "Hour", f"  hour: {trial.hour}"
    yield "Market", f"  market: {trial.market}"
    yield "", "  given {"
    for key, _, source in entries(policy):
        if typed := " ".join(trial.values.get(key, "").split()):
            yield key, f"    {key}: {_with_unit(typed, source)}"
    yield from (("Other lines", f"    {line}") for line in trial.more.splitlines() if line.strip())
    yield from (("Other lines", "  }"), ("Other lines", "}"))


def _with_example(policy: Policy, trial: Trial, title: str) -> Policy:
    text = policy.text.text.rstrip("\n") + "\n\n"
    boxes, lines = zip(*_lines(policy, trial, title), strict=True)
    try:
        whole = load_text(Document(text + "\n".join(lines) + "\n", policy.text.path).source)
    except LanguageError as error:
        fault = error.faults[0]
        position = fault.span.line - 1 - text.count("\n")
        box = boxes[position] if 0 <= position < len(boxes) else ""
        if not box or "never closed" in fault.message:
            box = "This case"
        raise PolicylintError(f"{box}: {fault.message} {fault.help}".strip()) from None
    if len(whole.file.syntax.items) != len(policy.file.syntax.items) + 1:
        raise PolicylintError("Other lines: a `}` here closes nothing. Remove it.")
    return whole


def _free_title(policy: Policy, title: str) -> str:
    taken = {example.name.lower() for example in policy.examples}
    titles = (title if number == 1 else f"{title} ({number})" for number in count(1))
    return next(each for each in titles if each.lower() not in taken)


def try_it(policy: Policy, trial: Trial) -> ExampleRun:
    """Raises PolicylintError, naming the box, if something typed cannot be read."""
    whole = _with_example(policy, trial, _free_title(policy, "Try it"))
    return run_example(whole, whole.examples[-1])


def keep(document: Document, policy: Policy, trial: Trial, title: str = "") -> Edit:
    """Adds the case as an example, with its figures if it has an offer."""
    title = " ".join(re.sub('["“”„]', "'", title).split())
    title = _free_title(policy, title or f"{trial.unit} on {trial.day}, hour {trial.hour}")
    whole = _with_example(policy, trial, title)
    text, _ = filled(whole, whole.examples[-1:], refill=False)
    start = len(document.text.rstrip("\n"))
    return Edit(start, len(document.text), text[start:].replace("  given {\n  }\n", ""))
