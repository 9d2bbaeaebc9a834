"""The steps of a compiled offer. They do exact arithmetic on pairs of whole numbers.

Each step may add a value to the hour's list, and returns the outcome that picks the next step.
"""

from collections.abc import Hashable, Mapping
from fractions import Fraction
from math import gcd, lcm
from typing import Any

from policylint.model.expressions import PriceWord, Scalar
from policylint.model.formulas import Formula
from policylint.pricing.evaluator import Evaluator, Known, UnpricedError
from policylint.pricing.sharing import Situation, is_hourly

# A numerator, and a denominator above zero. They need not be in lowest terms.
Ratio = tuple[int, int]
Answer = tuple[Hashable, Ratio | None]
FAILS: Answer = ("fails", None)


class Linear:
    """A constant, plus a multiple of some of the hour's values."""

    __slots__ = ("constant", "denominator", "terms")

    def __init__(self, constant: Fraction, terms: Mapping[int, Fraction]) -> None:
        self.denominator = lcm(constant.denominator, *(c.denominator for c in terms.values()))
        self.constant = int(constant * self.denominator)
        self.terms = [(place, int(c * self.denominator)) for place, c in terms.items()]

    def at(self, values: list[Ratio]) -> Ratio:
        top, bottom = self.constant, 1
        for place, coefficient in self.terms:
            numerator, denominator = values[place]
            top = top * denominator + coefficient * numerator * bottom
            bottom *= denominator
        return top, bottom * self.denominator


class Step:
    __slots__ = ("following",)

    def __init__(self) -> None:
        self.following: dict[Hashable, Any] = {}

    def take(self, values: list[Ratio], situation: Situation) -> Hashable:
        raise NotImplementedError


def answer_of(formula: Formula, value: Scalar | None) -> Answer:
    """All that the calculator may decide on, and the number itself."""
    if not isinstance(value, Fraction):
        return value, None
    is_beyond = formula.bounds and formula.bounds.breach(value)
    return "beyond its bounds" if is_beyond else "number", value.as_integer_ratio()


class Ask(Step):
    """A formula's value, at one of the situation's moments and on its fuel's prices so far."""

    __slots__ = ("answers", "by_hour", "formula", "known", "position", "prices")

    def __init__(
        self,
        formula: Formula,
        position: int,
        prices: Mapping[PriceWord, Linear],
        known: Known,
        answers: dict[Hashable, Answer],
    ) -> None:
        super().__init__()
        self.formula, self.position, self.prices = formula, position, prices
        self.known, self.answers, self.by_hour = known, answers, is_hourly(formula)

    def take(self, values: list[Ratio], situation: Situation) -> Hashable:
        key: Hashable = situation.slots[self.by_hour][self.position]
        if self.prices:
            key = (key, *[(word, price.at(values)) for word, price in self.prices.items()])
        if (answer := self.answers.get(key)) is None:
            answer = self.answers[key] = self._evaluated(values, situation)
        outcome, number = answer
        if number:
            values.append(number)
        return outcome

    def _evaluated(self, values: list[Ratio], situation: Situation) -> Answer:
        evaluator = Evaluator(self.known, situation.moments[self.position])
        if self.prices:
            evaluator.prices = {w: Fraction(*price.at(values)) for w, price in self.prices.items()}
        try:
            return answer_of(self.formula, evaluator.of(self.formula))
        except UnpricedError:
            return FAILS


class _OnLinear(Step):
    __slots__ = ("linear",)

    def __init__(self, linear: Linear) -> None:
        super().__init__()
        self.linear = linear


class Sign(_OnLinear):
    """Whether a number is below, at or above zero."""

    def take(self, values: list[Ratio], situation: Situation) -> Hashable:
        top = self.linear.at(values)[0]
        return (top > 0) - (top < 0)


class Exactly(_OnLinear):
    """The steps that follow are for just one value of a number."""

    def take(self, values: list[Ratio], situation: Situation) -> Hashable:
        top, bottom = self.linear.at(values)
        divisor = gcd(top, bottom)
        return top // divisor, bottom // divisor


class Keep(_OnLinear):
    """A number that many later ones are made from."""

    def take(self, values: list[Ratio], situation: Situation) -> Hashable:
        values.append(self.linear.at(values))
        return None


class Invert(_OnLinear):
    """One over a number that is not zero."""

    def take(self, values: list[Ratio], situation: Situation) -> Hashable:
        top, bottom = self.linear.at(values)
        values.append((bottom, top) if top > 0 else (-bottom, -top))
        return None


class Multiply(_OnLinear):
    __slots__ = ("other",)

    def __init__(self, linear: Linear, other: Linear) -> None:
        super().__init__(linear)
        self.other = other

    def take(self, values: list[Ratio], situation: Situation) -> Hashable:
        (a, b), (c, d) = self.linear.at(values), self.other.at(values)
        values.append((a * c, b * d))
        return None
