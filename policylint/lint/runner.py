"""Running the rules on a policy, and judging what they report."""

import inspect
import re
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

from policylint.binding.loader import load_text
from policylint.errors import PolicylintError
from policylint.lint.context import Context
from policylint.lint.discovery import RuleBook, described, rule_book
from policylint.lint.review import FAIL, NOT_CHECKED, PASS, WAIVED, Finding, Review, unchecked
from policylint.lint.rule import Check, Criterion, Problem, Rule, Severity
from policylint.lint.settings import SEVERITIES, STANDARDS, Settings
from policylint.model.base import Waiver
from policylint.model.policy import Policy
from policylint.syntax.source_text import LanguageError, SourceText, Span
from policylint.wording import cites_something, is_empty

Reported = tuple[Rule, Problem]


def book_for(settings: Settings) -> RuleBook:
    """The rules, once the settings are known to make sense with them."""
    book = rule_book(settings.rules_dirs)
    if settings.standard not in STANDARDS or settings.fail_on not in SEVERITIES:
        raise PolicylintError("The standard is mmu or pjm, and fail_on is error, warning or note.")
    for name in settings.select:
        book.named(name, "In `select`: ")
    for name in settings.ignore:
        if book.named(name, "In `ignore`: ").is_language:
            raise PolicylintError(f"`{name}` is a rule of the language and cannot be switched off.")
    return book


class Inspection:
    """One policy under one set of settings. Each rule runs at most once for both standards."""

    def __init__(self, text: SourceText, settings: Settings, policy: Policy | None = None) -> None:
        self.text = text
        self.settings = settings
        self.book = book_for(settings)
        self.policy = policy
        self._faults: list[Reported] = []
        self._problems: dict[str, list[Problem]] = {}
        self._crashes: dict[str, str] = {}
        try:
            self.policy = policy or load_text(text)
        except LanguageError as error:
            rules = self.book.rules
            self._faults = [
                (rules[f.rule], Problem(f.span, f.message, f.help)) for f in error.faults
            ]
        self.context = self.policy and Context(self.policy, settings.as_of, settings.max_points)

    def _is_on(self, rule: Rule) -> bool:
        select, ignore = self.settings.select, self.settings.ignore
        return rule.is_language or ((not select or rule.name in select) and rule.name not in ignore)

    def _run(self, rule: Rule) -> list[Problem]:
        if rule.check and rule.name not in self._problems:
            found = self._problems[rule.name] = []
            try:
                arguments = (self.policy, self.context)[: _arity(rule.check)]
                problems = map(self._checked, rule.check(*arguments) or ())
                found.extend(self._once_each(problems))
            except (Exception, SystemExit) as error:
                self._crashes[rule.name] = f"The rule `{rule.name}` crashed: {described(error)}"
        return self._problems.get(rule.name, [])

    def _once_each(self, problems: Iterable[Problem]) -> Iterator[Problem]:
        """A line that several units or variants share is reported for the first of them."""
        units = self.policy.units if self.policy else ()
        if not any(unit.like or unit.stated_variants for unit in units):
            yield from problems
            return
        names = sorted(
            {name for u in units for v in u.variants for name in (u.name, v.title)}, key=len
        )
        pattern = re.compile("|".join(map(re.escape, reversed(names))))
        seen = set()
        for problem in problems:
            if (key := (problem.span, pattern.sub("", problem.message))) not in seen:
                seen.add(key)
                yield problem

    def _checked(self, problem: Problem) -> Problem:
        """A plugin's mistake must count as its own crash."""
        self.text.lines[problem.span.line - 1]
        severity = problem.severity and Severity(problem.severity)
        return problem._replace(
            message=str(problem.message), help=str(problem.help), severity=severity
        )

    def review(self, standard: str = "") -> Review:
        standard = standard or self.settings.standard
        rules = [rule for rule in self.book.rules.values() if standard in rule.standards]
        on = [rule for rule in rules if self._is_on(rule)]
        off = [rule for rule in rules if not self._is_on(rule)]
        reported = list(self._faults)
        waived: list[Finding] = []
        verdict = unchecked()
        if self.policy:
            reported = [
                (rule, problem)
                for rule in on
                for problem in self._run(rule)
                if standard == "mmu" or not problem.mmu_only
            ]
            reported, waived = self._waive(reported, on)
            doubtful = [rule for rule in off if rule.severity == Severity.ERROR]
            doubtful += [rule for rule in on if rule.name in self._crashes]
            reported = _without_cascades(reported, doubtful)
            verdict = self._verdict(reported, waived, doubtful)
        findings = sorted(
            (finding_at(self.text, *pair) for pair in reported),
            key=lambda f: (f.line, f.column, f.rule),
        )
        failures = [
            *self.book.failures,
            *(self._crashes[r.name] for r in on if r.name in self._crashes),
        ]
        failed = any(finding.fails(self.settings.fail_on) for finding in findings)
        return Review(
            self.text.path,
            self.policy.title if self.policy else "",
            standard,
            verdict,
            findings,
            sorted(waived, key=lambda finding: finding.line),
            sorted(rule.name for rule in off),
            failures,
            2 if failures else int(failed),
        )

    def _waive(
        self, reported: list[Reported], on: list[Rule]
    ) -> tuple[list[Reported], list[Finding]]:
        waivers = self.policy.waivers if self.policy and self.settings.waivers else []
        kept, waived, used = [], [], set()
        for rule, problem in reported:
            covering = [
                waiver
                for waiver in waivers
                if waiver.rule == rule.name and waiver.block.extent.holds(problem.span)
            ]
            used.update(covering)
            covering = [waiver for waiver in covering if not is_empty(waiver.reason)]
            if covering and not problem.undecided:
                waived.append(
                    finding_at(self.text, rule, problem)._replace(waiver=covering[-1].reason)
                )
            else:
                kept.append((rule, problem))
        idle = [waiver for waiver in waivers if waiver not in used]
        if (hollow := self.book.rules["hollow-waiver"]) in on:
            message, help = "This reason cites nothing.", "Name the approval, document or test."
            unsupported = (w for w in waivers if w in used and not cites_something(w.reason))
            kept += [(hollow, Problem(waiver, message, help)) for waiver in unsupported]
        return kept + list(self._idle_waivers(idle, on)), waived

    def _idle_waivers(self, waivers: list[Waiver], on: list[Rule]) -> Iterator[Reported]:
        rules = self.book.rules
        for waiver in waivers:
            rule, name = rules.get(waiver.rule), waiver.rule
            if rule is None:
                message = f"No rule is named `{name}`."
                yield rules["unknown-name"], Problem(waiver, message, self.book.advice(name))
            elif rule.criterion is None:
                message = f"`{name}` cannot be waived."
                yield rules["invalid-field"], Problem(waiver, message, "Remove the waiver.")
            elif (
                rule in on
                and rules["unused-waiver"] in on
                and name not in self._crashes
                # A waiver that only the other standard needs is not idle.
                and not any(waiver.block.extent.holds(p.span) for p in self._run(rule))
            ):
                message = f"Nothing in this block breaks `{name}`."
                yield rules["unused-waiver"], Problem(waiver, message, "Remove the waiver.")

    def _verdict(
        self, reported: list[Reported], waived: list[Finding], doubtful: list[Rule]
    ) -> dict[str, str]:
        def verdict(criterion: Criterion) -> str:
            own = [(r, p) for r, p in reported if r.criterion == criterion]
            if any(_is_error(r, p) and not p.undecided for r, p in own):
                return FAIL
            broken = self.book.failures or any(rule.is_language for rule, _ in reported)
            if (
                broken
                or any(p.undecided for _, p in own)
                or any(r.criterion == criterion for r in doubtful)
            ):
                return NOT_CHECKED
            excused = any(f.criterion == criterion and f.severity == Severity.ERROR for f in waived)
            return WAIVED if excused else PASS

        return {criterion.value: verdict(criterion) for criterion in Criterion}


@cache
def _arity(check: Check) -> int:
    """By the declared signature, which a decorator keeps."""
    is_undecorated = inspect.isfunction(check) and not vars(check)
    if is_undecorated and not check.__code__.co_flags & inspect.CO_VARARGS:
        return check.__code__.co_argcount  # The same answer, much sooner.
    kinds = [parameter.kind for parameter in inspect.signature(check).parameters.values()]
    takes_any = inspect.Parameter.VAR_POSITIONAL in kinds
    return 2 if takes_any else sum(kind < inspect.Parameter.VAR_POSITIONAL for kind in kinds)


def finding_at(text: SourceText, rule: Rule, problem: Problem) -> Finding:
    span = problem.span
    line, column = text.lines[span.line - 1], text.column(span.start)
    return Finding(
        rule.name,
        problem.severity or rule.severity,
        span.line,
        column,
        max(column + 1, min(column + span.end - span.start, len(line) + 1)),
        problem.message,
        problem.help,
        rule.authority,
        problem.witness and dict(problem.witness),
        line,
        rule.criterion,
        problem.undecided,
    )


def language_findings(error: LanguageError) -> list[Finding]:
    rules = rule_book().rules
    return [finding_at(error.text, rules[f.rule], Problem(*f[1:])) for f in error.faults]


def _is_error(rule: Rule, problem: Problem) -> bool:
    return (problem.severity or rule.severity) == Severity.ERROR


def _overlap(one: Span, other: Span) -> bool:
    return one.start < other.end and other.start < one.end


def _without_cascades(reported: list[Reported], doubtful: list[Rule]) -> list[Reported]:
    """A dropped error is still no pass, so its rule joins the doubtful ones."""
    errors: dict[str, list[Span]] = {}
    for rule, problem in reported:
        if _is_error(rule, problem):
            errors.setdefault(rule.name, []).append(problem.span)
    kept = []
    for rule, problem in reported:
        cause = problem.cause or problem.span
        if not any(
            _overlap(span, cause) for name in problem.follows for span in errors.get(name, ())
        ):
            kept.append((rule, problem))
        elif _is_error(rule, problem):
            doubtful.append(rule)
    return kept


def unreadable(path: Path, error: PolicylintError, settings: Settings) -> Review:
    return Review(str(path), "", settings.standard, unchecked(), [], [], [], [str(error)], 2)


def refuse_outside_link(path: Path) -> None:
    # A report quotes the file, so a link in an incoming folder must not lead to some other file.
    if path.is_symlink() and not path.resolve().is_relative_to(path.parent.resolve()):
        raise PolicylintError(
            f"{path} is a link to a file outside its folder. Name that file instead."
        )
