"""Checking a call against the table of functions, and making its node."""

from collections.abc import Callable
from datetime import date
from typing import assert_never

from policylint import limits
from policylint.binding.mismatches import (
    measure_at,
    mismatch,
    require_alike,
    require_conditions,
    require_numbers,
)
from policylint.binding.scope import Listing, Scope
from policylint.model.analysis import fixed_value
from policylint.model.expressions import ZERO, Call, Comparison, Expression, If
from policylint.model.figures import Kind
from policylint.model.functions import FUNCTIONS, Function, Parameter
from policylint.model.lists import EveryValue, Newest, PriorMonth, Recent, Selection
from policylint.model.reads import Earlier, HourlyAverage, Latest, Stock, StorageLosses, Summary
from policylint.model.sources import Source
from policylint.quantities import units
from policylint.quantities.operators import Relation
from policylint.quantities.posting import Window
from policylint.syntax.source_text import InvalidError, invalid
from policylint.syntax.tree import Operation, Quantity, Value, When, Word
from policylint.words import suggestion

_ONE_UNIT = (Parameter.AMOUNT, Parameter.VALUE, Parameter.STEP)
_LISTS = ("last", "prior_month")


class CallChecker:
    """`check` makes the expression of an argument."""

    def __init__(self, call: Operation, scope: Scope, check: Callable[[Value], Expression]) -> None:
        self.call, self.scope, self.check = call, scope, check
        self.function = _function(call)
        self.values: list[tuple[Parameter, Expression]] = []
        self.sources: list[Source] = []
        self.selection: Selection = EveryValue()
        self.window: Window | None = None
        self.number = 1
        self.day: date | None = None

    def run(self) -> Expression:
        """The call, where a single value is wanted."""
        call = self.call
        asks = self.function is Function.AVAILABLE and len(call.operands) == 1
        if asks and (listing := listing_of(call.operands[0], self.scope, self.check)):
            count = Summary(listing.source, Function.COUNT, listing.selection, span=call.span)
            return Comparison(Relation.ABOVE, count, ZERO, span=call.span)
        if isinstance(result := self.result(), Listing):
            written = self.scope.written(call.span)
            help = f"Say which one counts, as in `mean({written})`."
            raise mismatch(call.span, f"`{written}` is a list of values.", help)
        return result

    def result(self) -> Expression | Listing:
        arguments = zip(self._parameters(), self.call.operands, strict=True)
        self.scope.each(arguments, lambda argument: self._read(*argument))
        call, scope = self.call, self.scope
        require_conditions(call, self._taken_as(Parameter.CONDITION), scope)
        require_numbers(
            call, self._taken_as(Parameter.AMOUNT, Parameter.STEP, Parameter.KNOT), scope
        )
        for alike in filter(None, (self._taken_as(*_ONE_UNIT), self._taken_as(Parameter.KNOT))):
            require_alike(call, alike, scope)
        self._require_rising([ZERO, *self._taken_as(Parameter.STEP)])
        self._require_rising(self._taken_as(Parameter.KNOT)[1:])
        return self._node()

    def _taken_as(self, *parameters: Parameter) -> list[Expression]:
        return [value for parameter, value in self.values if parameter in parameters]

    def _require_rising(self, figures: list[Expression]) -> None:
        below = None
        for figure in figures:
            written = self.scope.written(figure.span)
            advice = f"`{self.function}` takes {self.function.value.takes}."
            if (number := fixed_value(figure)) is None:
                raise invalid(figure.span, f"`{written}` is not a fixed figure.", advice)
            if below is not None and number <= below:
                least = "zero" if figures[0] is ZERO else "the point before it"
                raise invalid(figure.span, f"`{written}` is not above {least}.", advice)
            below = number

    def _parameters(self) -> tuple[Parameter, ...]:
        operands = self.call.operands
        for usage in self.function.value.usages:
            parameters = usage.parameters_for(len(operands))
            if parameters and all(map(self._fits, parameters, operands)):
                return parameters
        raise self._misused()

    def _fits(self, parameter: Parameter, operand: Value) -> bool:
        """Whether an argument has the shape that a parameter needs."""
        is_name = isinstance(operand, Word) and not operand.quoted
        match parameter:
            case Parameter.LIST:
                if isinstance(operand, Word) and is_name and not self.scope.named(operand):
                    self.scope.source(operand)  # This reports the unknown name.
                listing = listing_of(operand, self.scope, self.check)
                return listing is not None and listing.source.kind != "trades"
            case Parameter.TRADES | Parameter.POSTED | Parameter.HOURLY | Parameter.INVENTORY:
                if not (isinstance(operand, Word) and is_name):
                    return False
                source = self.scope.source(operand)
                if parameter is Parameter.POSTED and source.counts_for:
                    message = f"{source.name} counts for {source.counts_for}, so it has no past."
                    now = f"`newest({source.name})`" if source.holds_several else "its name alone"
                    raise mismatch(operand.span, message, f"Write {now}.")
                return _suits(source, parameter)
            case Parameter.NUMBER:
                return isinstance(operand, Quantity) and not operand.unit
            case Parameter.DATE:
                return isinstance(operand, When) and isinstance(operand.value, date)
        return True

    def _read(self, parameter: Parameter, operand: Value) -> None:
        match parameter:
            case (
                Parameter.AMOUNT
                | Parameter.VALUE
                | Parameter.CONDITION
                | Parameter.STEP
                | Parameter.KNOT
            ):
                self.values.append((parameter, self.check(operand)))
            case Parameter.LIST:
                listing = listing_of(operand, self.scope, self.check)
                assert listing
                self.sources, self.selection = [listing.source], listing.selection
            case Parameter.TRADES | Parameter.POSTED | Parameter.HOURLY | Parameter.INVENTORY:
                assert isinstance(operand, Word)
                self.sources.append(self.scope.source(operand))
            case Parameter.AGE | Parameter.DAYS | Parameter.HOURS:
                self.window = self._window(operand, parameter)
            case Parameter.NUMBER:
                assert isinstance(operand, Quantity)
                most = (
                    limits.LIST_LENGTH
                    if self.function is Function.LAST
                    else limits.WINDOW_DAYS // 31
                )
                if operand.number % 1 or not 1 <= operand.number <= most:
                    what = f"a whole number from 1 to {most:,}"
                    raise self.scope.not_a(operand, what, f"Write it as in `{self._example()}`.")
                self.number = int(operand.number)
            case Parameter.DATE:
                assert isinstance(operand, When) and isinstance(operand.value, date)
                self.day = operand.value
            case _:
                assert_never(parameter)

    def _example(self) -> str:
        usages = self.function.value.usages
        return next(usage.example for usage in usages if Parameter.NUMBER in usage.parameters)

    def _node(self) -> Expression | Listing:
        function, span, sources = self.function, self.call.span, self.sources
        values = tuple(value for _, value in self.values)
        match function:
            case Function.IF:
                return If(
                    tuple(zip(values[:-1:2], values[1::2], strict=True)), values[-1], span=span
                )
            case Function.AVAILABLE | Function.FIRST_AVAILABLE | Function.MEAN_AVAILABLE:
                return Call(function, values, span=span)
            case (
                Function.ABS
                | Function.ROUND
                | Function.ROUND_UP
                | Function.ROUND_DOWN
                | Function.INTERPOLATE
            ):
                return Call(function, values, span=span)
            case Function.MEAN | Function.MEDIAN | Function.MIN | Function.MAX:
                if values:
                    return Call(function, values, span=span)
                return Summary(sources[0], function, self.selection, span=span)
            case Function.COUNT | Function.SUM | Function.VOLUME | Function.NEWEST:
                return Summary(sources[0], function, self.selection, span=span)
            case Function.LATEST:
                return Latest(sources[0], self.window, span=span)
            case Function.EARLIER | Function.VALUE_FOR:
                return self._earlier(sources[0])
            case Function.LAST:
                return self._listing(Recent(self.window) if self.window else Newest(self.number))
            case Function.PRIOR_MONTH:
                return self._listing(PriorMonth(self.number))
            case Function.WEIGHTED_AVERAGE if sources[0].kind == "trades":
                return Summary(sources[0], function, span=span)
            case Function.WEIGHTED_AVERAGE if len(sources) > 1 and self.window:
                return HourlyAverage(sources[0], sources[1], self.window, span=span)
            case Function.FIFO | Function.LIFO | Function.WEIGHTED_AVERAGE:
                return Stock(sources[0], function, self.window, span=span)
            case Function.MONTH_END:
                return Stock(sources[0], function, months_back=self.number, span=span)
            case Function.STORAGE_LOSSES:
                if [s.type for s in sources] != [units.PER_MWH, units.ENERGY, units.POWER]:
                    raise self._misused()
                return StorageLosses(*sources, span=span)
        assert_never(function)

    def _earlier(self, source: Source) -> Expression:
        when = self.day or self.window
        if when is None or (self.day and source.covers == "hour"):
            raise self._misused()
        if isinstance(when, Window) and not when.length:
            help = f"For the period priced, write `{source.name}` alone."
            raise invalid(self.call.span, "No time earlier is the same period.", help)
        return Earlier(source, when, span=self.call.span)

    def _listing(self, selection: Selection) -> Listing:
        if (source := self.sources[0]).type == Kind.YES_NO or source.when_absent is not None:
            raise self._misused()
        return Listing(source, selection)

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
            if unit.dimension == units.HOURS != want:
                message = f"`{self.function}` looks back by days, and not by hours."
                help = "Write `7 days`. The last 168 values of an hourly source are `last(x, 168)`."
                raise mismatch(value.span, message, help)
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


def _suits(source: Source, parameter: Parameter) -> bool:
    posted = source.posting is not None and not source.holds_several
    return {
        Parameter.TRADES: source.kind == "trades",
        Parameter.POSTED: posted,
        Parameter.HOURLY: posted and source.covers == "hour" and source.type != Kind.YES_NO,
        Parameter.INVENTORY: source.kind == "inventory",
    }[parameter]


def listing_of(value: Value, scope: Scope, check: Callable[[Value], Expression]) -> Listing | None:
    """The list that a value stands for, if it is one."""
    named: object = None
    if isinstance(value, Word):
        named = scope.named(value)
    elif isinstance(value, Operation) and value.is_call and value.operator in _LISTS:
        named = CallChecker(value, scope, check).result()
    if isinstance(named, Source) and named.kind in ("quotes", "trades"):
        return Listing(named, EveryValue())
    return named if isinstance(named, Listing) else None
