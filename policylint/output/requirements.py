"""docs/manual15.md: what becomes of each of the manual's requirements."""

from collections.abc import Iterable

from policylint.lint.discovery import rule_book
from policylint.lint.requirements import requirements

_OPENING = """# Manual 15, requirement by requirement

This page goes through sections 2 to 12 of PJM Manual 15, revision 47, in this project's own
words. Each requirement is checked by a rule, left to the reviewer as a question in the report,
or out of scope. A rule checks what a policy says, and never the records behind it.
The list is model-written. Where it differs from the manual, the manual governs.
"""


def _links(names: Iterable[str]) -> str:
    return ", ".join(f"[{name}](rules.md#{name})" for name in names)


def page() -> str:
    lines, chapter = [_OPENING.rstrip()], ""
    for own in requirements():
        if (number := own.section.partition(".")[0]) != chapter:
            chapter = number
            lines += [
                "",
                f"## Section {number}",
                "",
                "| Section | Requirement | Check |",
                "|---|---|---|",
            ]
        if own.rules:
            check = _links(own.rules)
        elif own.question:
            check = f"Question: {own.question}"
        else:
            check = f"Out of scope: {own.out_of_scope}"
        lines.append(f"| {own.section} | {own.says} | {check} |")
    mapped = {name for own in requirements() for name in own.rules}
    rest = [rule for rule in rule_book().rules.values() if rule.name not in mapped]
    lines += ["", "## Other rules", "", "| Rule | Rests on |", "|---|---|"]
    for rule in rest:
        basis = "A sanity check" if rule.criterion else "The language, or a document's own text"
        lines.append(f"| {_links([rule.name])} | {rule.authority or basis} |")
    return "\n".join(lines)
