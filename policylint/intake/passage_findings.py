"""Findings at a place in a document, and the words that draw them."""

from collections.abc import Iterator

from policylint.documents.passages import Passage
from policylint.lint.discovery import RuleBook
from policylint.lint.review import Finding
from policylint.lint.rule import Rule
from policylint.wording import barred_costs, discretion
from policylint.words import sentence

# A rule, what finds its words, and its advice.
_DISCRETION = (
    "discretionary-wording",
    discretion,
    "State the rule, with a trigger and a result that anyone could work out.",
)
_BARRED_COSTS = (
    "barred-cost-wording",
    barred_costs,
    "Take it out of the offer, or say that it is excluded.",
)


def finding_in(
    rule: Rule,
    passage: Passage,
    place: str,
    message: str,
    help: str,
    marked: tuple[int, int] = (0, 0),
    has_lines: bool = False,
) -> Finding:
    start, end = marked if marked[1] else (0, len(passage.text))
    excerpt, line = passage.flat, passage.line
    if has_lines:
        first = passage.text.rfind("\n", 0, start) + 1
        excerpt = passage.text[first:].partition("\n")[0]
        line += passage.text.count("\n", 0, start)
        start, end = start - first, min(end - first, len(excerpt))
    return Finding(
        rule=rule.name,
        severity=rule.severity,
        line=line,
        column=start + 1,
        end_column=max(end, start + 1) + 1,
        message=message,
        help=help,
        authority=rule.authority,
        witness=None,
        excerpt=excerpt,
        criterion=rule.criterion,
        place=place,
    )


def wording_findings(
    book: RuleBook, passage: Passage, place: str, has_lines: bool = False, costs: bool = True
) -> Iterator[Finding]:
    readings = [_DISCRETION, _BARRED_COSTS] if costs else [_DISCRETION]
    for name, read, help in readings:
        for hit in read(passage.flat):
            message = sentence(f"in {place}, “{hit.phrase}” suggests {hit.what}")
            where = (hit.start, hit.end)
            found = finding_in(book.rules[name], passage, place, message, help, where, has_lines)
            yield found._replace(authority=hit.authority)
