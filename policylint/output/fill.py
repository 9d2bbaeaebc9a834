"""Writing computed figures into a policy's examples."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from policylint.binding.loader import rewrite
from policylint.model.examples import Example
from policylint.model.policy import Policy
from policylint.output.tables import offer_parts
from policylint.pricing.examples import ExampleRun, run_example
from policylint.syntax.source_text import Span

Edit = tuple[int, int, str]


def fill(path: Path, policy: Policy, examples: Iterable[Example], refill: bool) -> int:
    """Returns how many examples changed. Nothing else in the file does."""
    runs = (run_example(policy, example, record=False) for example in examples)
    changes = [edits for run in runs if (edits := list(_edits(policy, run, refill)))]
    text = policy.text.text
    for start, end, new in sorted((edit for edits in changes for edit in edits), reverse=True):
        text = text[:start] + new + text[end:]
    if changes:
        rewrite(path, text)
    return len(changes)


def _edits(policy: Policy, run: ExampleRun, refill: bool) -> Iterator[Edit]:
    if not run.choice:
        return
    text, expect = policy.text.text, run.example.expect
    parts = {
        key: _written(key, figure) for key, (_, figure) in offer_parts(run.choice.offer).items()
    }
    lines = [f"{key}: {figure}" for key, figure in parts.items()]
    if expect is None:
        yield _appended(
            text, run.example.syntax.extent, ["expect {", *(f"  {x}" for x in lines), "}"]
        )
    elif not run.comparisons:
        yield _appended(text, expect.syntax.extent, lines)
    elif refill and any(not difference.computed for difference in run.differences):
        start = text.index("{", expect.span.start) + 1
        kept = [policy.text[i.span] for i in expect.syntax.items if i.key in ("note", "waive")]
        _, end, new = _appended(text, expect.syntax.extent, kept + lines)
        yield start, end, new
    elif refill:
        for difference in run.differences:
            yield (
                difference.span.start,
                difference.span.end,
                _written(difference.key, difference.computed),
            )


def _written(key: str, figure: str) -> str:
    is_odd_name = key in ("fuel", "method") and not re.fullmatch("[A-Za-z_][A-Za-z0-9_]*", figure)
    return f'"{figure}"' if is_odd_name else figure


def _appended(text: str, block: Span, lines: list[str]) -> Edit:
    """Lines at the end of a block."""
    heading = text[text.rfind("\n", 0, block.start) + 1 : block.start]
    margin = heading[: len(heading) - len(heading.lstrip())]
    start = len(text[: block.end - 1].rstrip())
    return start, block.end - 1, "".join(f"\n{margin}  {line}" for line in lines) + f"\n{margin}"
