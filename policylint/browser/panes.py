"""The editing functions' results, as HTML and offsets for the page."""

import re
from collections.abc import Iterable
from functools import lru_cache
from hashlib import sha256
from importlib import import_module
from typing import Any, NamedTuple

from policylint import files
from policylint.editing import trial as trials
from policylint.editing.completion import complete
from policylint.editing.diagnostics import diagnose
from policylint.editing.document import Document, Edit
from policylint.editing.english import english
from policylint.editing.figures import hints, in_brief, lines_of_offer, runs_of
from policylint.editing.filling import filled
from policylint.editing.help import help_at
from policylint.editing.trial import Trial
from policylint.errors import PolicylintError
from policylint.lint.review import PASS
from policylint.lint.runner import Inspection
from policylint.lint.settings import Settings
from policylint.model.policy import Policy
from policylint.output import tables
from policylint.output.example_view import example_view
from policylint.output.outcomes import CRITERIA, headline, outcome
from policylint.output.report import render_report
from policylint.output.templates import render
from policylint.pricing.examples import ExampleRun
from policylint.quantities.clock import MARKETS
from policylint.syntax.formatter import formatted
from policylint.words import counted

Answer = dict[str, Any]


class Text(NamedTuple):
    """A document, with its offsets as JavaScript counts them."""

    document: Document

    def outward(self, offset: int) -> int:
        return len(self.document.raw[: self.document.to_raw(offset)].encode("utf-16-le")) // 2

    def inward(self, at: int) -> int:
        before = self.document.raw.encode("utf-16-le")[: 2 * max(at, 0)]
        return self.document.from_raw(len(before.decode("utf-16-le", errors="ignore")))

    def edits(self, edits: Iterable[Edit]) -> list[tuple[int, int, str]]:
        return [(self.outward(start), self.outward(end), text) for start, end, text in edits]

    @property
    def policy(self) -> Policy:
        if self.document.policy is None:
            raise PolicylintError("The policy cannot be read yet. Fix the errors under Findings.")
        return self.document.policy


@lru_cache(maxsize=2)
def text_of(typed: str, name: str) -> Text:
    return Text(Document(typed, name))


def findings(text: Text, settings: Settings) -> Answer:
    review, diagnostics = diagnose(text.document, settings)
    values = {"review": review, "settings": settings, "criteria": CRITERIA}
    return {
        "outcome": outcome(review),
        "headline": headline(review),
        "html": render("editor-findings.html", diagnostics=diagnostics, **values),
        "marks": [
            {
                "start": text.outward(span.start),
                "end": text.outward(span.end),
                "severity": finding.severity,
                "message": f"{finding.message} {finding.help}",
                "fixes": [text.edits(fix.edits) for fix in fixes],
                "trial": trial and trial._asdict(),
            }
            for finding, span, fixes, trial in diagnostics
        ],
    }


def completion(text: Text, at: int) -> Answer:
    start, choices = complete(text.document, text.inward(at))
    return {"start": text.outward(start), "choices": [choice._asdict() for choice in choices]}


def help(text: Text, at: int) -> Answer:
    found = help_at(text.document, text.inward(at))
    return {"html": render("editor-help.html", help=found) if found else ""}


def figures(text: Text) -> Answer:
    found = hints(text.document)
    return {"hints": [(text.outward(offset), words, wrong) for offset, words, wrong in found]}


def _priced(run: ExampleRun, last_line: int) -> str:
    """Lines after `last_line` are those of a case that is only being tried."""

    def origin(said: str) -> str:
        line = re.search(r"given on line (\d+)", said)
        return said.replace(line[0], "as typed") if line and int(line[1]) > last_line else said

    view, sections = example_view(run), tables.sections(run.steps)
    offers = run.choice.offers if run.choice else []
    values = {
        "lines_by_fuel": {each.fuel: lines_of_offer(each) for each in offers},
        "in_brief": in_brief,
        "origin": origin,
        "last_line": last_line,
    }
    return render("editor-offer.html", view=view, sections=sections, **values)


def offer(text: Text, title: str) -> Answer:
    titles = [example.name for example in text.policy.examples]
    if not titles:
        raise PolicylintError("The policy has no example yet. Use Try it, and keep the case.")
    position = titles.index(title) if title in titles else 0
    html = _priced(runs_of(text.document)[position], len(text.document.source.lines))
    return {"titles": titles, "title": titles[position], "html": html}


def tried(text: Text, trial: Trial | None, title: str) -> Answer:
    """With an example's title, it starts again from that example."""
    policy = text.policy
    if not policy.units:
        raise PolicylintError("The policy has no unit to price yet.")
    if title:
        trial = trials.trial_of_example(policy, policy.example(title))
    trial = trial or trials.first_trial(policy)
    names = [unit.name for unit in policy.units]
    if trial.unit not in names:
        trial = trial._replace(unit=names[0])
    answer: Answer = {
        "trial": trial._asdict(),
        "units": names,
        "markets": MARKETS,
        "titles": [example.name for example in policy.examples],
        "entries": [(entry.key, entry.unit) for entry in trials.entries(policy)],
    }
    try:
        run = trials.try_it(policy, trial)
    except PolicylintError as error:
        return answer | {"problem": str(error)}
    return answer | {"html": _priced(run, len(text.document.text.rstrip("\n").split("\n")))}


def kept(text: Text, trial: Trial | None, title: str) -> Answer:
    case = trial or trials.first_trial(text.policy)
    return {"edits": text.edits([trials.keep(text.document, text.policy, case, title)])}


def tidied(text: Text) -> Answer:
    if not text.document.parses:
        raise PolicylintError("Fix the syntax errors under Findings first.")
    edits = text.document.edits_to(formatted(text.document.source))
    return {"edits": text.edits(edits), "said": "Tidied." if edits else "It is tidy already."}


def refilled(text: Text) -> Answer:
    new, changed = filled(text.policy, text.policy.examples, refill=True)
    said = f"Updated {counted(changed, 'example')}. Compare the figures with your own."
    edits = text.edits(text.document.edits_to(new))
    return {"edits": edits, "said": said if changed else "No example's figures need to change."}


def warm_up_word() -> None:
    import_module("policylint.output.word.filing")


def filing(text: Text) -> Answer:
    return {"html": render("editor-filing.html", passages=english(text.policy))}


def exported(data: bytes, name: str, kind: str, settings: Settings) -> tuple[bytes, str]:
    """A file, and a word of caution if it should not be filed yet."""
    text = Text(Document(files.decode(data, name), name, sha256(data).hexdigest()))
    text.document.source.data = data
    inspection = Inspection(text.document.source, settings)
    if kind == "html":
        return render_report(inspection, "html").encode(errors="replace"), ""
    if kind == "docx":
        from policylint.output.word.filing import document

        content = document(text.policy)
    elif kind == "xlsx":
        from policylint.output.workbook.writer import examples_workbook

        content = examples_workbook(text.policy)
    else:
        raise PolicylintError("A download is html, docx or xlsx.")
    review = inspection.review()
    return content, "" if outcome(review) == PASS else headline(review)
