"""The usual values of a policy's sources, as its own examples show them."""

from fractions import Fraction

from policylint.model.functions import Function
from policylint.model.parts import members
from policylint.model.policy import Policy
from policylint.model.reads import Read, Summary
from policylint.model.sources import Source


class Typical:
    def __init__(self, policy: Policy) -> None:
        self.given: dict[Source, list[Fraction]] = {}
        for line in (line for example in policy.examples for line in example.values):
            numbers = (value for value in line.values if isinstance(value, Fraction) and value)
            self.given.setdefault(line.source, []).extend(numbers)

    def __call__(self, read: Read) -> Fraction | None:
        """The middle of the values given, or else of the valid range. A total of quantities has
        none.
        """
        source = read.source
        if isinstance(read, Summary) and read.function is Function.COUNT:
            return Fraction(members(read))
        if isinstance(read, Summary) and read.is_total and not source.is_price:
            return None
        if values := sorted(self.given.get(source, ())):
            return values[(len(values) - 1) // 2] * members(read)
        if source.valid and not source.is_price:
            return (source.valid[0].value + source.valid[1].value) / 2
        return None
