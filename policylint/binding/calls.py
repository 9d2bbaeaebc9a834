"""Checking a call against the table of functions, and making its node."""

from collections.abc import Callable
from typing import assert_never

from policylint import limits
from policylint.binding.mismatches import measure_at, mismatch, require_alike, require_numbers
from policylint.binding.scope import Scope
from policylint.model.expressions import ZERO, Call, Comparison, Expression
from policylint.model.figures import Kind
from policylint.model.functions import FUNCTIONS, Function, Parameter
from policylint.model.reads import HourlyAverage, Latest, Stock, StorageLosses, Summary
from policylint.model.sources import Source
from policylint.quantities import units
from policylint.quantities.clock import Window
from policylint.quantities.operators import Relation
from policylint.syntax.source_text import InvalidError, invalid
from policylint.syntax.tree import Operation, Quantity, Value, Word
from policylint.words import suggestion

_NAMES_A_SOURCE = (Parameter.LIST, Parameter.POSTED, Parameter.HOURLY, Parameter.INVENTORY)


class CallChecker:
    """`check` makes the expression of an argument."""

    def __init__(self, call: Operation, scope: Scope, check: Callable[[Value], Expression]) -> None:
        self.call, self.scope, self.check = call, scope, check
        self.function = _function(call)
        self.values: list[Expression] = []
        self.sources: list[Source] = []
        self.window: Window | None = None

    def run(self) -> Expression:
        operands = self.call.operands
        if self.function is Function.AVAILABLE and len(operands) == 1:
            source = self.scope.declared_source(operands[0])
            if source and source.kind == "quotes":
                count = Summary(source, Function.COUNT, span=operands[0].span)
                return Comparison(Relation.ABOVE, count, ZERO, span=self.call.span)
        arguments = list(zip(self._parameters(), operands, strict=True))
        self.scope.each(arguments, lambda argument: self._read(*argument))
        if any(parameter is Parameter.AMOUNT for parameter, _ in arguments):
            require_numbers(self.call, self.values, self.scope)
            require_alike(self.call, self.values, self.scope)
        return self._node()

    def _parameters(self) -> tuple[Parameter, ...]:
        operands = self.call.operands
        for usage in self.function.value.usages:
            parameters = usage.parameters_for(len(operands))
            if parameters and all(map(self._fits, parameters, operands)):
                return parameters
        raise self._misused()

    def _fits(self, parameter: Parameter, operand: Value) -> bool:
        """Whether a source is of the kind that a parameter needs."""
        if parameter not in _NAMES_A_SOURCE:
            return True
        if not isinstance(operand, Word) or operand.quoted:
            return False
        source = self.scope.source(operand)
        posted = source.posting is not None and source.kind != "quotes"
        return {
            Parameter.LIST: source.kind == "quotes",
            Parameter.POSTED: posted,
            Parameter.HOURLY: posted and source.covers == "hour" and source.type != Kind.YES_NO,
            Parameter.INVENTORY: source.kind == "inventory",
        }[parameter]

    def _read(self, parameter: Parameter, operand: Value) -> None:
        match parameter:
            case Parameter.AMOUNT | Parameter.VALUE:
                self.values.append(self.check(operand))
            case Parameter.LIST | Parameter.POSTED | Parameter.HOURLY | Parameter.INVENTORY:
                assert isinstance(operand, Word)
                self.sources.append(self.scope.source(operand))
            case Parameter.AGE | Parameter.DAYS | Parameter.HOURS:
                self.window = self._window(operand, parameter)
            case _:
                assert_never(parameter)

    def _node(self) -> Expression:
        function, span, sources = self.function, self.call.span, self.sources
        match function:
            case Function.AVAILABLE:
                return Call(function, tuple(self.values), span=span)
            case Function.MEAN | Function.MEDIAN | Function.MIN | Function.MAX if self.values:
                return Call(function, tuple(self.values), span=span)
            case Function.MEAN | Function.MEDIAN | Function.MIN | Function.MAX | Function.COUNT:
                return Summary(sources[0], function, span=span)
            case Function.LATEST:
                return Latest(sources[0], self.window, span=span)
            case Function.WEIGHTED_AVERAGE if len(sources) > 1 and self.window:
                return HourlyAverage(sources[0], sources[1], self.window, span=span)
            case Function.FIFO | Function.LIFO | Function.WEIGHTED_AVERAGE:
                return Stock(sources[0], function, self.window, span=span)
            case Function.STORAGE_LOSSES:
                if [s.type for s in sources] != [units.PER_MWH, units.ENERGY, units.POWER]:
                    raise self._misused()
                return StorageLosses(*sources, span=span)
        assert_never(function)

    def _window(self, value: Value, parameter: Parameter) -> Window:
        hours, months = parameter is Parameter.HOURS, parameter is Parameter.AGE
        if isinstance(value, Quantity):
            unit = measure_at(value.unit, value.span)
            length, in_months = value.number * unit.factor, unit.factor > 7
            if length > limits.WINDOW_DAYS:
                message = "This looks further back than the limit allows."
                raise invalid(value.span, message, "Shorten it.", "limit-exceeded")
            length = length * 12 / units.YEAR if in_months else length
            whole = length.denominator == 1 and length >= (0 if months else 1)
            want = units.HOURS if hours else units.CALENDAR
            if unit.dimension == want and whole and (months or not in_months):
                return Window(int(length), "hour" if hours else "month" if in_months else "day")
        name, sample = ("hours", "168 hours") if hours else ("days", "7 days")
        message = f"`{self.scope.written(value.span)}` is not a whole number of {name}."
        raise mismatch(value.span, message, f"Write it as in `{sample}`.")

    def _misused(self) -> InvalidError:
        function, span = self.function, self.call.span
        message = f"`{self.scope.written(span)}` is not a use of `{function}`."
        return mismatch(span, message, f"`{function}` takes {function.value.takes}.")


def _function(call: Operation) -> Function:
    name = call.operator
    if name not in FUNCTIONS:
        is_average = name.startswith("av") and "ail" not in name
        help = "Did you mean `mean`?" if is_average else suggestion(name, FUNCTIONS)
        raise invalid(call.span, f"No function is named `{name}`.", help, "unknown-name")
    if len(call.operands) > limits.ARGUMENTS:
        message = f"`{name}` has more than the limit of {limits.ARGUMENTS} arguments."
        raise invalid(call.span, message, "Use a source of kind `quotes`.", "limit-exceeded")
    return FUNCTIONS[name]
