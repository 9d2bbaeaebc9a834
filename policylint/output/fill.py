"""Writing computed figures into a policy's examples."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from policylint.binding.loader import rewrite
from policylint.model.base import REMARKS
from policylint.model.examples import Example
from policylint.model.policy import Policy
from policylint.output.tables import offer_parts
from policylint.pricing.examples import ExampleRun, run_example
from policylint.pricing.offers import FuelOffer
from policylint.syntax.source_text import Span

Edit = tuple[int, int, str]


def fill(path: Path, policy: Policy, examples: Iterable[Example], refill: bool) -> int:
    """Returns how many examples changed. Nothing else in the file does."""
    text, changed = filled(policy, examples, refill)
    if changed:
        rewrite(path, text)
    return changed


def filled(policy: Policy, examples: Iterable[Example], refill: bool) -> tuple[str, int]:
    """The policy's new text, and how many examples changed."""
    runs = (run_example(policy, example, record=False) for example in examples)
    changes = [edits for run in runs if (edits := list(_edits(policy, run, refill)))]
    text = policy.text.text
    for start, end, new in sorted((edit for edits in changes for edit in edits), reverse=True):
        text = text[:start] + new + text[end:]
    return text, len(changes)


def _edits(policy: Policy, run: ExampleRun, refill: bool) -> Iterator[Edit]:
    if not run.choice:
        return
    text, example = policy.text.text, run.example
    if not example.expects:
        blocks: list[str] = []
        for offer in run.choice.schedules:
            heading = (
                f"expect {_written('fuel', offer.fuel)} {{" if offer.unit.schedule else "expect {"
            )
            blocks += [heading, *(f"  {line}" for line in _lines(offer)), "}"]
        yield _appended(text, example.syntax.extent, blocks)
    for expect in example.expects:
        extent = expect.syntax.extent
        lines = _lines(run.choice.on(expect.label) if expect.label else run.choice.offer)
        differences = [each for each in run.differences if extent.holds(each.span)]
        if all(item.key in REMARKS for item in expect.syntax.items):
            yield _appended(text, extent, lines)
        elif refill and any(not each.computed or each.key == "available" for each in differences):
            start = text.index("{", expect.span.end) + 1
            kept = [policy.text[item.span] for item in expect.syntax.items if item.key in REMARKS]
            _, end, new = _appended(text, extent, kept + lines)
            yield start, end, new
        elif refill:
            for each in differences:
                yield each.span.start, each.span.end, _written(each.key, each.computed)


def _lines(offer: FuelOffer | None) -> list[str]:
    if offer is None:
        return ["available: no"]
    return [f"{key}: {_written(key, figure)}" for key, (_, figure) in offer_parts(offer).items()]


def _written(key: str, figure: str) -> str:
    is_odd_name = key in ("fuel", "method", "configuration") and not re.fullmatch(
        "[A-Za-z_][A-Za-z0-9_]*", figure
    )
    return f'"{figure}"' if is_odd_name else figure


def _appended(text: str, block: Span, lines: list[str]) -> Edit:
    """Lines at the end of a block."""
    heading = text[text.rfind("\n", 0, block.start) + 1 : block.start]
    margin = heading[: len(heading) - len(heading.lstrip())]
    start = len(text[: block.end - 1].rstrip())
    return start, block.end - 1, "".join(f"\n{margin}  {line}" for line in lines) + f"\n{margin}"
