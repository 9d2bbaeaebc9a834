"""Writing computed figures into a policy's examples."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from policylint.editing.document import Edit, written_name
from policylint.editing.storage import rewrite
from policylint.model.base import REMARKS
from policylint.model.examples import Example
from policylint.model.policy import Policy
from policylint.output.tables import NAMED_PARTS, offer_parts
from policylint.pricing.examples import ExampleRun, run_example
from policylint.pricing.offers import FuelOffer
from policylint.syntax.source_text import Span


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
            label = f" {written_name(offer.fuel)}" if offer.unit.schedule else ""
            blocks += [f"expect{label} {{", *(f"  {line}" for line in _lines(offer)), "}"]
        yield _appended(text, example.syntax.extent, blocks)
    for expect in example.expects:
        extent = expect.syntax.extent
        lines = _lines(run.choice.on(expect.label) if expect.label else run.choice.offer)
        differences = [each for each in run.differences if extent.holds(each.span)]
        if all(item.key in REMARKS for item in expect.syntax.items):
            yield _appended(text, extent, lines)
        elif refill and any(not each.computed or each.key == "available" for each in differences):
            # The offer has other parts now, so the block is written afresh.
            start = text.index("{", expect.span.end) + 1
            kept = [policy.text[item.span] for item in expect.syntax.items if item.key in REMARKS]
            yield _appended(text, extent, kept + lines)._replace(start=start)
        elif refill:
            for each in differences:
                yield Edit(each.span.start, each.span.end, _written(each.key, each.computed))


def _lines(offer: FuelOffer | None) -> list[str]:
    if offer is None:
        return ["available: no"]
    return [f"{key}: {_written(key, figure)}" for key, (_, figure) in offer_parts(offer).items()]


def _written(key: str, figure: str) -> str:
    return written_name(figure) if key in NAMED_PARTS else figure


def _appended(text: str, block: Span, lines: list[str]) -> Edit:
    """Lines at the end of a block."""
    heading = text[text.rfind("\n", 0, block.start) + 1 : block.start]
    margin = heading[: len(heading) - len(heading.lstrip())]
    start = len(text[: block.end - 1].rstrip())
    added = "".join(f"\n{margin}  {line}" for line in lines)
    return Edit(start, block.end - 1, f"{added}\n{margin}")
