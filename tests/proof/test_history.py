"""The prover against an exhaustive search over dated values, which has its own semantics."""

import random
from datetime import date, timedelta
from fractions import Fraction
from itertools import product
from math import floor
from operator import eq, ge, gt, le, lt
from statistics import mean, median

import pytest

import policylint
from policylint.proof import claims
from policylint.proof.prover import Prover
from tests.support import changed, source

DAYS = [date(2027, 7, 1) + timedelta(n) for n in range(7)]
HOLIDAY = date(2027, 7, 5)  # July 4 is a Sunday.
SOURCES = (
    "policy { effective: 2027-07-01; expires: 2027-07-07; holidays: federal }\n"
    + source("x", "index", "number", "day", "same_day: 18:00").replace(
        "record", "valid: 1, 5; record"
    )
    + source("cut", "notice", "yes_no", "day").replace("record", "when_absent: no; record")
    + 'source rate { kind: tariff; value: 2; from 2027-07-03: 4; record: "R" }\n'
)
SIGNS = {"<": lt, "<=": le, ">": gt, ">=": ge, "==": eq}


def is_business(day):
    return day.weekday() < 5 and day != HOLIDAY


def within(day, past, age):
    return [value for then, value in past if (day - then).days <= age]


def of(function, values):
    return function(values) if values else None


# Each takes the day, and the known values of x as (date, value), newest first.
NUMBERS = {
    "latest(x)": lambda day, past: past[0][1],
    "latest(x, 3 days)": lambda day, past: of(lambda own: own[0], within(day, past, 3)),
    "earlier(x, 3 days)": lambda day, past: dict(past).get(day - timedelta(3)),
    "earlier(x, 1 days)": lambda day, past: None,
    "mean(last(x, 2))": lambda day, past: mean(value for _, value in past[:2]),
    "min(last(x, 2))": lambda day, past: min(value for _, value in past[:2]),
    "max(last(x, 4 days))": lambda day, past: of(max, within(day, past, 4)),
    "count(last(x, 4 days))": lambda day, past: len(within(day, past, 4)),
    "sum(last(x, 3 days))": lambda day, past: sum(within(day, past, 3)),
    "median(prior_month(x))": lambda day, past: of(median, [v for d, v in past if d.month == 6]),
    "first_available(earlier(x, 2 days), rate)": lambda day, past: dict(past).get(
        day - timedelta(2), 2 if day.day < 3 else 4
    ),
    "abs(latest(x) - rate)": lambda day, past: abs(past[0][1] - (2 if day.day < 3 else 4)),
    "round(latest(x), 2)": lambda day, past: 2 * floor(past[0][1] / 2 + Fraction(1, 2)),
    "if(holiday, 5, latest(x) - 1)": lambda day, past: 5 if day == HOLIDAY else past[0][1] - 1,
    "interpolate(latest(x), 2, 1, 4, 3)": lambda day, past: min(4, max(2, past[0][1])) - 1,
    "business_day_of_month": lambda day, past: sum(map(is_business, DAYS[: day.day])),
}
WORDS = {
    "cut": lambda day, cut: cut,
    "business_day": lambda day, cut: is_business(day),
    "weekday == friday": lambda day, cut: day.weekday() == 4,
    "quarter == 3": lambda day, cut: True,
}


def situations():
    """Values are posted in the evening, so the newest known is two days old."""
    for day, cut, old in product(DAYS, (True, False), (1, 5)):
        for recent in product((None, 1, 3, 5), repeat=3):
            past = [(day - timedelta(2 + n), Fraction(v)) for n, v in enumerate(recent) if v]
            yield day, [*past, (date(2027, 5, 3), Fraction(old))], cut


SITUATIONS = list(situations())


def condition(rng, depth=1):
    """Its text, and its truth: no is 0, unknown is 1/2 and yes is 1."""
    if depth and rng.random() < 0.6:
        (left, one), (right, other) = condition(rng, depth - 1), condition(rng, depth - 1)
        word, pick = rng.choice((("and", min), ("or", max)))
        return f"({left} {word} {right})", lambda *now: pick(one(*now), other(*now))
    if rng.random() < 0.3:
        word, negated = rng.choice(list(WORDS)), rng.random() < 0.5
        return f"not {word}" if negated else word, lambda d, _, cut: WORDS[word](d, cut) != negated
    name, sign, number = rng.choice(list(NUMBERS)), rng.choice(list(SIGNS)), rng.randrange(7)

    def truth(day, past, _):
        value = NUMBERS[name](day, past)
        return 0.5 if value is None else SIGNS[sign](value, number)

    return f"{name} {sign} {number}", truth


def situation_of(policy, witness):
    moment, day = witness.moment, witness.moment.hour.day
    history = witness.situation.history(policy.source("x"), moment)
    known = ((then, history.known(then, moment.priced_at)) for then in reversed(history.periods))
    past = [(then, posts[-1].value) for then, posts in known if posts]
    cut = witness.situation.history(policy.source("cut"), moment).known(day, moment.priced_at)
    return day, past, bool(cut and cut[-1].value)


@pytest.mark.parametrize("seed", range(4))
def test_no_proof_is_false_and_every_witness_is_real(seed):
    rng, answers = random.Random(seed), []
    for _ in range(20):
        triggers = [condition(rng) for _ in range(2)]
        methods = (
            f"method m{n} {{ when: {t}; price: supply }}" for n, (t, _) in enumerate(triggers)
        )
        policy = policylint.loads(changed(f"{SOURCES}fuel gas {{ {'; '.join(methods)} }}"))
        fuel = policy.fuels[0]

        def chosen(situation, triggers=triggers):
            return next((n for n, (_, truth) in enumerate(triggers) if truth(*situation) == 1), 2)

        found = set(map(chosen, SITUATIONS))
        for number in range(3):
            claim = claims.chosen(fuel, number) if number < 2 else claims.reached(fuel, 2)
            possible, witness = Prover(policy).find(claim)
            texts = [text for text, _ in triggers]
            assert possible is not False or number not in found, texts
            assert Prover(policy).is_possible(claim) in (possible, None) or possible is None, texts
            if witness:
                assert chosen(situation_of(policy, witness)) == number, texts
            answers.append(possible)
    assert {True, False} <= set(answers)
    assert answers.count(None) <= 3
