"""The review report, and the reviewer's index of many."""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from pathlib import PurePath
from typing import NamedTuple
from urllib.parse import quote

from markupsafe import Markup

from policylint.lint.requirements import questions_for
from policylint.lint.review import FAIL, NOT_CHECKED, PASS, WAIVED, Finding, Review
from policylint.lint.runner import Inspection
from policylint.lint.settings import STANDARDS
from policylint.model.adders import Adder, Credit, Emission, OpportunityCost
from policylint.model.fuels import Fuel
from policylint.model.generators import Unit
from policylint.model.policy import Policy
from policylint.output import tables
from policylint.output.plots import Line, chart, heat_line
from policylint.output.tables import Table
from policylint.output.templates import render
from policylint.output.terminal import excerpt
from policylint.pricing.examples import ExampleRun, run_example
from policylint.pricing.mistakes import explain
from policylint.pricing.offers import FuelOffer
from policylint.pricing.working import exact
from policylint.quantities.numbers import plain, rounded
from policylint.words import counted, listed, spoken

SUFFIXES = {"html": "html", "markdown": "md"}
CRITERIA = {
    "algorithmic": "Defined steps always give a price.",
    "verifiable": "The monitor can recompute it from records.",
    "systematic": "Objective triggers choose the method.",
    "marginal_cost": "Only short run marginal costs count.",
    "offer": "The offer is built as Manual 15 requires.",
}


class ExampleView(NamedTuple):
    run: ExampleRun
    when: str
    offers: list[Table]
    fuels: Table | None
    explanation: str
    plots: list[Markup]


def overall(review: Review) -> str:
    verdicts = set(review.verdict.values())
    return next((v for v in (FAIL, NOT_CHECKED, WAIVED) if v in verdicts), PASS)


def outcome(review: Review) -> str:
    """A pass over placeholders, warnings or waivers is no bare pass."""
    verdict = overall(review)
    if verdict in (PASS, WAIVED) and review.is_draft:
        return "draft"
    if verdict == PASS and review.waived:
        return WAIVED
    return "warnings" if verdict == PASS and review.number_of("warning") else verdict


def headline(review: Review) -> str:
    standard, errors = STANDARDS[review.standard], review.number_of("error")
    warnings = counted(review.number_of("warning"), "warning")
    placeholders = sum(finding.rule == "placeholder" for finding in review.findings)
    return {
        FAIL: f"Does not meet {standard}: {counted(errors, 'error')} to fix.",
        NOT_CHECKED: "Could not be checked in full"
        + (f": {counted(errors, 'error')} to fix first." if errors else ", so this is not a pass."),
        "draft": f"A draft, not ready to file: {counted(placeholders, 'placeholder')} to replace.",
        WAIVED: f"Meets {standard} only if its waivers are accepted.",
        "warnings": f"No errors by {standard}, but {warnings} to answer.",
        PASS: f"Its text passes every check of {standard}.",
    }[outcome(review)]


def _to_answer(review: Review) -> list[Finding]:
    return [f for f in review.findings if f.severity == "warning" and f.rule != "placeholder"]


def next_steps(review: Review, questions: int, notes: int) -> list[tuple[str, str]]:
    """What a reviewer should do, in order, each with the section that has the details."""
    errors = review.number_of("error")
    warnings = _to_answer(review)
    steps = [
        (errors, f"Have the seller fix {counted(errors, 'error')}.", "findings"),
        (review.is_draft, "Send it back: its names and figures are still a starter's.", "findings"),
        (warnings, f"Get an answer to {counted(len(warnings), 'warning')}.", "findings"),
        (review.waived, f"Accept or refuse {counted(len(review.waived), 'waiver')}.", "waivers"),
        (notes, f"Read {counted(notes, 'note')} by the seller, which no rule can prove.", "notes"),
        (
            questions and not review.is_draft,
            f"Ask for the records that answer {counted(questions, 'question')}.",
            "ask",
        ),
    ]
    return [(step, section) for is_due, step, section in steps if is_due]


def _notes(policy: Policy) -> Table:
    notes = {t.span: (own, t) for own in policy.blocks for t in own.texts if t.key == "note"}
    rows = [(str(span.line), str(own), text.text) for span, (own, text) in sorted(notes.items())]
    return Table(("Line", "In", "The seller's note"), rows)


def _questions(policy: Policy) -> Table:
    rows = [(own.question, own.ask_for, own.section) for own in questions_for(policy)]
    return Table(("Question", "Ask for", "Section"), rows)


def render_report(inspection: Inspection, format: str) -> str:
    review, policy = inspection.review(), inspection.policy
    reviews = {standard: inspection.review(standard) for standard in STANDARDS}
    proofs: dict[object, list[str]] = {}
    for block, statement in dict.fromkeys(inspection.context.proofs if inspection.context else ()):
        proofs.setdefault(block, []).append(statement)
    questions, notes = (_questions(policy), _notes(policy)) if policy else (None, None)
    return render(
        f"report.{SUFFIXES[format]}",
        review=review,
        reviews=reviews,
        outcome=outcome(review),
        steps=next_steps(review, *(len(own.rows) if own else 0 for own in (questions, notes))),
        questions=questions,
        notes=notes,
        warnings=_to_answer(review),
        headline=headline(review),
        criteria=CRITERIA,
        errors=[finding for finding in review.findings if finding.severity == "error"],
        settings=inspection.settings,
        file=PurePath(inspection.text.path).name,
        sha256=inspection.text.sha256,
        policy=policy,
        excerpt=excerpt,
        sections=tables.sections,
        proofs=proofs,
        has_gap=lambda fuel: not any(p.startswith("Some method") for p in proofs.get(fuel, ())),
        sources=_sources(policy) if policy else None,
        waivers=_waivers(policy, review, inspection.settings.waivers) if policy else None,
        fuels=[(f, _methods(f, review, proofs), [_costs(f), _updates(f)]) for f in policy.fuels]
        if policy
        else [],
        units=list(_units(policy)) if policy else [],
        definitions=_definitions(policy) if policy else None,
        examples=[example_view(run_example(policy, e)) for e in policy.examples] if policy else [],
    )


def _sources(policy: Policy) -> Table:
    rows = [
        (s.name, s.kind, s.publisher, tables.timing(s), s.record or "none stated")
        for s in policy.sources
    ]
    return Table(("Source", "Kind", "Publisher", "Values", "Record"), rows)


def _waivers(policy: Policy, review: Review, honoured: bool) -> Table:
    rows = []
    for waiver in policy.waivers:
        extent = waiver.block.extent
        last = extent.line + policy.text[extent].count("\n")
        covered = [
            f.message
            for f in review.waived
            if f.rule == waiver.rule and extent.line <= f.line <= last
        ]
        effect = " ".join(covered) or ("Nothing." if honoured else "Ignored in this review.")
        rows.append((str(waiver.span.line), waiver.rule, waiver.reason, effect))
    return Table(("Line", "Rule", "The seller's reason", "What it covers"), rows)


def _methods(fuel: Fuel, review: Review, proofs: dict[object, list[str]]) -> Table:
    rows = []
    for number, method in enumerate(fuel.methods, 1):
        lines = range(method.span.line, max(item.span.line for item in method.syntax.items) + 1)
        found = dict.fromkeys(f.rule for f in (*review.findings, *review.waived) if f.line in lines)
        said = [*proofs.get(method, ()), *([f"See {listed(found)}."] if found else [])]
        when = method.when or ("always" if len(fuel.methods) == 1 else "not stated")
        rows.append((str(number), method.name, str(when), str(method.price), " ".join(said)))
    return Table(("Order", "Method", "When", "Price", "What was proved"), rows)


def _costs(fuel: Fuel) -> Table:
    rows = [
        (cost.name, spoken(cost.kind), str(cost.amount), str(cost.when or "always"), cost.evidence)
        for cost in fuel.costs
    ]
    return Table(("Cost line", "Kind", "Amount", "When", "Evidence"), rows)


def _updates(fuel: Fuel) -> Table:
    rows = [
        (
            update.name,
            listed(f"{clock:%H:%M}" if clock else "hourly" for clock in update.at),
            str(update.price or "by the methods"),
            str(update.when or "always"),
        )
        for update in fuel.updates
    ]
    return Table(("Update", "At", "Candidate price", "Replaces the price when"), rows)


def _definitions(policy: Policy) -> Table:
    rows = [(own.name, own.text, str(own.span.line)) for own in policy.definitions]
    for rule in policy.file.series:
        when = f", when {rule.when}" if rule.when else ""
        rows.append(
            (
                rule.name,
                f"for each period of {rule.of.name}: {rule.value}{when}",
                str(rule.span.line),
            )
        )
    return Table(("Name", "Stands for", "Line"), rows, (2,))


def _units(policy: Policy) -> Iterator[tuple[Unit, list[Table], Unit | None]]:
    """Each variant with its tables, or else with an earlier one that has the same."""
    seen: dict[str, Unit] = {}
    for unit in policy.variants:
        own = [table for table in _unit_tables(unit) if table.rows]
        first = (
            seen.setdefault(repr(own), unit)
            if unit.like or unit.title != unit.name or repr(own) not in seen
            else unit
        )
        yield (unit, own, None) if first is unit or not own else (unit, [], first)


def _unit_tables(unit: Unit) -> list[Table]:
    rows = [
        (
            str(e),
            spoken(e.program),
            f"rate × {e.price}{_limited(e)}",
            str(e.when or "always"),
            e.evidence,
        )
        for e in unit.emissions
    ]
    for adder in unit.adders:
        kind = adder.limit if isinstance(adder, OpportunityCost) else spoken(adder.kind)
        above = "" if isinstance(adder, Credit) or not adder.above else f" above {adder.above}"
        rows.append(
            (
                str(adder),
                kind,
                f"{adder.amount}{above}{_limited(adder)}",
                str(adder.when or "always"),
                adder.evidence,
            )
        )
    for start in unit.starts:
        rows += [
            (
                str(c),
                spoken(c.kind),
                f"{c.amount} for a {start.label} start",
                str(c.when or "always"),
                c.evidence,
            )
            for c in start.costs
        ]
    for part, when in (unit.offer.zero or {}).items():
        name = spoken(part) if isinstance(part, str) else f"{plain(part)} MW"
        rows.append((f"zero {name}", "", "offered at zero", str(when), ""))
    adders = Table(("Adder", "Kind", "Amount", "When", "Evidence"), rows)
    return [adders, *filter(None, map(tables.history_table, unit.maintenance))]


def _limited(line: Adder | Emission) -> str:
    fuels, starts = getattr(line, "fuels", ()), getattr(line, "starts", ())
    said = f" on {listed(fuel.name for fuel in fuels)}" if fuels else ""
    return f"{said} for a {listed(starts, 'or')} start" if starts else said


def example_view(run: ExampleRun) -> ExampleView:
    when = tables.when_priced(run.moment)
    if not run.choice:
        return ExampleView(run, when, [], None, str(run.error), [])
    offer = run.choice.offer
    span = (Fraction(0), offer.mw[-1])
    heat = [heat_line(o.fuel, o.cost.heat, *span) for o in run.choice.offers if o.cost.heat]
    plots = [
        chart("Offer curve", list(map(_offer_line, run.choice.schedules)), "Output, MW", "$/MWh")
    ]
    plots += [chart("Heat input", heat, "Output, MW", "Heat input, MMBtu/h")] if heat else []
    offers = tables.offer_tables(run.choice, run.comparisons)
    return ExampleView(run, when, offers, tables.fuel_table(run.choice), explain(run), plots)


def _offer_line(offer: FuelOffer) -> Line:
    curve = offer.unit.offer
    points = [
        (float(mw), float(rounded(exact(p)))) for mw, p in zip(offer.mw, offer.prices, strict=True)
    ]
    name = f"{curve.shape} offer" + (f" on {offer.fuel}" if offer.fuel else "")
    if curve.shape == "sloped":
        return Line(name, points, "marked")
    pairs = pairwise([(0.0, 0.0), *points])
    return Line(name, [corner for (start, _), (mw, p) in pairs for corner in ((start, p), (mw, p))])


def render_index(entries: Sequence[tuple[Review, str]], format: str) -> str:
    """Each entry has its report's file name, or none if the policy could not be read."""

    def badness(entry: tuple[Review, str]) -> tuple[object, ...]:
        review = entry[0]
        verdicts = list(review.verdict.values())
        unread = verdicts.count(NOT_CHECKED) == len(verdicts)
        rank = (FAIL, NOT_CHECKED, "draft", WAIVED, "warnings", PASS).index(outcome(review))
        counts = (verdicts.count(FAIL), review.number_of("error"), review.number_of("warning"))
        return (rank if not unread else 0.5, *(-count for count in counts), review.path)

    reviews = [review for review, _ in entries]
    totals = Counter((f.rule, f.severity) for review in reviews for f in review.findings)
    having = Counter(key for r in reviews for key in {(f.rule, f.severity) for f in r.findings})
    order = sorted(totals, key=lambda key: (-key[1].rank, -totals[key], key[0]))
    rows = [
        (rule, severity, str(totals[rule, severity]), str(having[rule, severity]))
        for rule, severity in order
    ]
    return render(
        f"index.{SUFFIXES[format]}",
        entries=[
            (
                review,
                quote(link, errors="replace"),
                Counter(f.rule for f in review.findings).most_common(),
            )
            for review, link in sorted(entries, key=badness)
        ],
        criteria=CRITERIA,
        standard=STANDARDS[reviews[0].standard],
        outcomes=Counter(map(outcome, reviews)),
        switched_off=sorted({name for review in reviews for name in review.switched_off}),
        rules=Table(("Rule", "Severity", "Findings", "Policies"), rows, (2, 3)),
    )
