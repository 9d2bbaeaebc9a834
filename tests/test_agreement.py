"""Generated expressions and policies get one answer from each thing that computes them."""

import os
import random
from fractions import Fraction

import pytest

import policylint
from policylint import limits
from policylint.model.analysis import canonical
from policylint.model.calendar_words import CalendarWord
from policylint.model.expressions import Calendar, Comparison, Constant, reads_of
from policylint.model.figures import Kind
from policylint.model.functions import FUNCTIONS
from policylint.output.word import maths
from policylint.output.word.english import statement, value
from policylint.pricing.evaluator import Evaluator, UnpricedError
from policylint.pricing.examples import moment_of, run_example
from policylint.pricing.stated import Stated
from policylint.pricing.working import exact
from policylint.proof import claims
from policylint.proof.prover import Prover
from policylint.quantities.operators import Relation
from policylint.syntax.formatter import formatted
from policylint.syntax.source_text import SourceText
from tests import generated, generated_policies
from tests.output.workbooks import calculated, cells_of, exported, recalculated, shown
from tests.support import run_json, write

ERROR, MISSING = "n/a", "missing"


def case(seed, count):
    rng = random.Random(seed)
    texts = [generated.expression(rng, rng.choice("PPC")) for _ in range(count)]
    day, hour = rng.choice(generated.DAYS), rng.choice((3, 15))
    return rng, lambda values, day=day: generated.policy_text(texts, day, hour, values), day


def evaluator_of(policy):
    example = policy.examples[0]
    moment = moment_of(policy, example)
    return Evaluator(Stated(example.lines, policy.timetable, moment), moment)


def outcome(evaluator, expression):
    try:
        value = evaluator.value(expression)
    except (ZeroDivisionError, UnpricedError):
        return ERROR
    return MISSING if value is None else value


def retype(book, old, new):
    """Put other facts in a workbook's inputs, and empty those that are gone."""
    cells = cells_of(book.worksheets[0])
    for label in old.keys() & cells.keys():
        value = new.get(label, ("", None))[1]
        cells[label].value = float(value) if isinstance(value, Fraction) else value


def test_the_generator_uses_every_word_and_all_but_the_ledger_functions():
    text = str([generated.FORMS, generated.LEAVES])
    assert [word for word in CalendarWord if str(word) not in text] == []
    assert [name for name in FUNCTIONS if f"{name}(" not in text] == [
        "fifo",
        "lifo",
        "month_end",
        "storage_losses",
    ]


def test_the_workbook_agrees_as_exported_and_with_its_inputs_changed_and_emptied():
    books, texts = [], []
    for seed in range(8):
        rng, text, day = case(seed, 40)
        first, second = generated.facts(rng, day), generated.thinned(rng, generated.facts(rng, day))
        thin = generated.thinned(rng, first)
        books += [exported(text(thin)), exported(text(first))]
        texts += [text(thin), text(second)]
        retype(books[-1], first, second)
    seen = set()
    for book, text in zip(recalculated(*books), texts, strict=True):
        policy, cells = policylint.loads(text), cells_of(book.worksheets[0])
        for definition in policy.definitions:
            expected = outcome(evaluator_of(policy), definition.expression)
            seen.add(expected if isinstance(expected, str | bool) else "number")
            wanted = pytest.approx(float(expected)) if isinstance(expected, Fraction) else expected
            assert cells[definition.name].value == wanted, definition.text
    assert seen == {"number", True, False, MISSING, ERROR}


def is_exactly(expression, value):
    if value == MISSING:
        return claims.missing(expression)
    return claims.is_yes(Comparison(Relation.EQUAL, expression, Constant(value, expression.type)))


@pytest.mark.parametrize("seed", range(4))
def test_the_prover_allows_the_evaluators_answer_and_no_other(seed):
    rng, text, day = case(100 + seed, 14)
    policy = policylint.loads(text(generated.thinned(rng, generated.facts(rng, day))))
    evaluator, proved = evaluator_of(policy), 0
    now = [
        is_exactly(word, evaluator.value(word))
        for word in map(Calendar, (CalendarWord.DAY, CalendarWord.HOUR))
    ]
    for definition in policy.definitions:
        own, prover = definition.expression, Prover(policy)
        readings = {read: outcome(evaluator, read) for read in reads_of(own)}
        if ERROR in readings.values():
            continue  # Proofs assume that there is some earlier value.
        known = claims.all_of(*now, *(is_exactly(*pair) for pair in readings.items()))
        fails, expected = claims.divides_by_zero(own), outcome(evaluator, own)
        same = (
            fails
            if expected == ERROR
            else claims.all_of(claims.negated(fails), is_exactly(own, expected))
        )
        assert prover.is_possible(claims.all_of(known, claims.negated(same))) is False, (
            definition.text
        )
        assert prover.is_possible(claims.all_of(known, same)) is not False, definition.text
        proved += 1
    assert proved > 7


def in_english(expression):
    text = statement(expression) if expression.type == Kind.YES_NO else value(expression)
    return "".join(part for part in maths.pieces(text) if isinstance(part, str))


@pytest.mark.parametrize("seed", range(4))
def test_every_expression_has_english_and_keeps_its_meaning_when_formatted(seed):
    rng, text, day = case(200 + seed, 50)
    written = text(generated.facts(rng, day))
    policy, again = (policylint.loads(t) for t in (written, formatted(SourceText(written, ""))))
    for definition, twin in zip(policy.definitions, again.definitions, strict=True):
        assert not set(in_english(definition.expression)) & set("_*<>=")
        assert canonical(definition.expression) == canonical(twin.expression)


POLICIES = range(int(os.environ.get("POLICYLINT_POLICIES", "16")))


def policy_case(seed):
    """A policy, with every fact; and other facts, of which some are missing."""
    rng = random.Random(seed)
    made = generated_policies.case(rng)
    whole, other = (generated_policies.facts(rng, made.day) for _ in range(2))
    return made, whole, generated.thinned(rng, other)


@pytest.mark.parametrize("seed", POLICIES)
def test_a_replay_gives_a_policy_the_offers_of_its_example(seed):
    made, *every = policy_case(seed)
    for facts in every:
        path = write("p.fcp", made.text(facts))
        (example,) = run_json("run", path, status=None)["examples"]
        options = ["--from", made.day, "--to", made.day, "--market", made.market, "--all-schedules"]
        feeds = generated_policies.as_feeds(made, facts)
        hours = run_json("replay", path, *options, *feeds, status=None)["hours"]
        offers = [row["offer"] for row in hours if row["hour"] == made.hour]
        for offer in filter(None, offers):
            del offer["slope"]
        assert offers[0] == example["offer"]
        assert sorted(offers, key=str) == sorted(example.get("schedules") or offers[:1], key=str)


def test_a_workbook_gives_a_policy_its_offer_with_inputs_changed_and_emptied():
    books, texts = [], []
    for seed in POLICIES:
        made, whole, other = policy_case(seed)
        books += [exported(made.text(other)), exported(made.text(whole))]
        retype(books[-1], whole, other)
        texts += [(seed, made.text(other))] * 2
    priced = 0
    for book, (seed, text) in zip(recalculated(*books), texts, strict=True):
        result, expected = shown(book.worksheets[0]), calculated(text, 0)
        assert result == (expected or dict.fromkeys(result, "no offer")), seed
        priced += expected is not None
    assert len(books) / 2 <= priced < len(books)


@pytest.mark.parametrize("seed", POLICIES)
def test_a_proof_gives_a_policy_the_costs_and_choices_of_its_example(seed, monkeypatch):
    # Generated formulas multiply and divide prices more than real ones do.
    monkeypatch.setattr(limits, "SOLVER_STEPS", 5 * limits.SOLVER_STEPS)
    made, whole, other = policy_case(seed)
    made = made._replace(
        market=made.market.replace("real_time", "rebid")
    )  # Updates are not proved.
    policy = policylint.loads(made.text(other if seed % 2 else whole))
    run, evaluator = run_example(policy, policy.examples[0]), evaluator_of(policy)
    offered = [offer.unit for offer in run.choice.offers] if run.choice else []
    answers = [(claims.fuel_cost(f), exact(cost)) for f, cost in run.amounts.fuel_costs.items()]
    answers += [
        (claims.offered(variant), any(variant is unit for unit in offered))
        for variant in (policy.variants if run.choice else ())
    ]
    if run.error and run.error.rules == ("trigger-gap",):
        fuel = next(fuel for fuel in policy.fuels if fuel.span == run.error.span)
        answers.append((claims.fuel_cost(fuel), MISSING))
    words = map(Calendar, (CalendarWord.DAY, CalendarWord.HOUR, CalendarWord.MARKET))
    now = [is_exactly(word, evaluator.value(word)) for word in words]
    for claim, answer in answers:
        readings = {read: outcome(evaluator, read) for read in reads_of(claim)}
        known = [*now, *(is_exactly(*pair) for pair in readings.items() if pair[1] != ERROR)]
        same, prover = is_exactly(claim, answer), Prover(policy)
        assert prover.is_possible(claims.all_of(*known, claims.negated(same))) is False
        assert prover.is_possible(claims.all_of(*known, same)) is not False
