"""The one table of functions. The type check and the reference page are made from it."""

from enum import Enum, auto
from typing import Literal, NamedTuple


class Parameter(Enum):
    """What an argument must be. A function's AMOUNT, VALUE and STEP arguments share one unit.

    The KNOT arguments share another, and all but the first are fixed and rising.
    """

    AMOUNT = auto()
    VALUE = auto()
    CONDITION = auto()
    STEP = auto()
    KNOT = auto()
    LIST = auto()
    TRADES = auto()
    POSTED = auto()
    HOURLY = auto()
    INVENTORY = auto()
    AGE = auto()
    DAYS = auto()
    HOURS = auto()
    NUMBER = auto()
    DATE = auto()


class Usage(NamedTuple):
    """One way to call a function. The parameters at the positions `repeated` may come again."""

    example: str
    parameters: tuple[Parameter, ...]
    meaning: str
    repeated: range = range(0)

    def parameters_for(self, count: int) -> tuple[Parameter, ...] | None:
        """None if it cannot take that many arguments."""
        own, again = self.parameters, self.repeated
        times, rest = divmod(count - len(own), len(again)) if again else (0, count - len(own))
        if rest or times < 0:
            return None
        return own[: again.stop] + own[again.start : again.stop] * times + own[again.stop :]


class Signature:
    """`takes` completes a sentence for someone who has misused the function."""

    def __init__(self, takes: str, *usages: Usage) -> None:
        self.takes = takes
        self.usages = usages


P = Parameter


def _statistic(name: str, word: str) -> Signature:
    return Signature(
        "one list, such as quotes or `last(x, 5)`, or else several expressions",
        Usage(f"{name}(quotes)", (P.LIST,), f"The {word} of a list. Missing if it is empty"),
        Usage(
            f"{name}(hub, other_hub)",
            (P.AMOUNT, P.AMOUNT),
            f"The {word} of two or more values. Missing if any of them is",
            range(1, 2),
        ),
    )


def _rounding(name: str, meaning: str) -> Signature:
    return Signature(
        "a value, and a fixed step above zero in the same unit",
        Usage(f"{name}(hub, 0.01 $/MMBtu)", (P.AMOUNT, P.STEP), meaning),
    )


def _lot(name: str, word: str) -> Signature:
    meaning = f"The price of the {word} lot left, after burns are taken in that order"
    return Signature(
        "one source of kind `inventory`", Usage(f"{name}(stock)", (P.INVENTORY,), meaning)
    )


class Function(Enum):
    """To add one, write its row. mypy then lists every place that must handle it."""

    AVAILABLE = Signature(
        "one expression", Usage("available(hub)", (P.VALUE,), "Yes, unless the value is missing")
    )
    IF = Signature(
        "a condition and a value, perhaps more such pairs, and last the value for every other case",
        Usage(
            "if(month <= 3, hub, other_hub)",
            (P.CONDITION, P.VALUE, P.VALUE),
            "The second argument if the condition is yes, and the last if it is no or unknown. "
            "More pairs may come before the last. Only the chosen value is evaluated",
            range(2),
        ),
    )
    FIRST_AVAILABLE = Signature(
        "two or more values in one unit",
        Usage(
            "first_available(hub, other_hub)",
            (P.VALUE, P.VALUE),
            "The first that is not missing. Those after it are not evaluated",
            range(1, 2),
        ),
    )
    MEAN_AVAILABLE = Signature(
        "two or more values in one unit",
        Usage(
            "mean_available(hub, other_hub)",
            (P.AMOUNT, P.AMOUNT),
            "The average of those that are not missing. Missing if all are",
            range(1, 2),
        ),
    )
    ABS = Signature(
        "one value", Usage("abs(hub - other_hub)", (P.AMOUNT,), "The value without its sign")
    )
    ROUND = _rounding("round", "The nearest multiple of the step. A half goes away from zero")
    ROUND_UP = _rounding("round_up", "The next multiple at or above the value")
    ROUND_DOWN = _rounding("round_down", "The next multiple at or below the value")
    INTERPOLATE = Signature(
        "a value, and then two or more points, each a fixed input followed by its result",
        Usage(
            "interpolate(temperature, 20 degF, 98 MW, 90 degF, 84 MW)",
            (P.KNOT, P.KNOT, P.AMOUNT, P.KNOT, P.AMOUNT),
            "Straight lines through the points, and flat beyond the first and last",
            range(3, 5),
        ),
    )
    LATEST = Signature(
        "a source that has one posted value at a time, and perhaps an age limit",
        Usage(
            "latest(hub)",
            (P.POSTED,),
            "The newest known value, for the period priced or an earlier one. It is an error if "
            "there is none, so give an age limit where a fallback should follow",
        ),
        Usage(
            "latest(hub, 7 days)",
            (P.POSTED, P.AGE),
            "The same, but missing if it is dated over 7 days before the day or gas day priced",
        ),
    )
    EARLIER = Signature(
        "a source that has one posted value at a time, and a length of time",
        Usage(
            "earlier(hub, 2 days)",
            (P.POSTED, P.AGE),
            "The value for the period that much earlier. Missing if that one is not known",
        ),
    )
    VALUE_FOR = Signature(
        "a source that has one posted value a day or fewer, and a date",
        Usage(
            "value_for(hub, 2026-03-01)",
            (P.POSTED, P.DATE),
            "The value for the period with that date in it. Missing if that one is not known",
        ),
    )
    LAST = Signature(
        "a source that has one posted number at a time, and a count of 1 or more or an age limit",
        Usage(
            "mean(last(hub, 5))",
            (P.POSTED, P.NUMBER),
            "A list: the five newest known values, for the period priced or earlier. Fewer if "
            "there are fewer",
        ),
        Usage(
            "mean(last(hub, 30 days))",
            (P.POSTED, P.AGE),
            "A list: the known values that `latest(hub, 30 days)` chooses among",
        ),
    )
    PRIOR_MONTH = Signature(
        "a source that has one posted number at a time, and perhaps a number of months",
        Usage(
            "mean(prior_month(hub))",
            (P.POSTED,),
            "A list: the known values dated in the month before that of the day or gas day priced",
        ),
        Usage("mean(prior_month(hub, 2))", (P.POSTED, P.NUMBER), "The same, two months before"),
    )
    COUNT = Signature(
        "one list, such as quotes or `last(x, 30 days)`, or a source of kind `trades`",
        Usage("count(quotes)", (P.LIST,), "How many values a list has"),
        Usage("count(trades)", (P.TRADES,), "How many trades are known"),
    )
    SUM = Signature(
        "one list, such as `last(x, 30 days)`",
        Usage("sum(last(pumped, 7 days))", (P.LIST,), "The total of a list. Zero if it is empty"),
    )
    VOLUME = Signature(
        "one source of kind `trades`",
        Usage("volume(trades)", (P.TRADES,), "Their total volume. Zero if there are none"),
    )
    NEWEST = Signature(
        "one list, such as quotes or `prior_month(x)`, or a source of kind `trades`",
        Usage(
            "newest(quotes)",
            (P.LIST,),
            "The last value of a list, by its date and time. Missing if the list is empty",
        ),
        Usage("newest(trades)", (P.TRADES,), "The price of the last trade"),
    )
    MEAN = _statistic("mean", "average")
    MEDIAN = _statistic("median", "median")
    MIN = _statistic("min", "lowest")
    MAX = _statistic("max", "highest")
    FIFO = _lot("fifo", "oldest")
    LIFO = _lot("lifo", "newest")
    WEIGHTED_AVERAGE = Signature(
        "trades; or an inventory and perhaps a number of days; or an hourly price, an hourly "
        "weight and a number of hours",
        Usage(
            "weighted_average(trades)",
            (P.TRADES,),
            "Their average price, weighted by volume. Missing if there are none",
        ),
        Usage(
            "weighted_average(stock)",
            (P.INVENTORY,),
            "The stock's moving average cost. Deliveries change it, and burns do not",
        ),
        Usage(
            "weighted_average(stock, 90 days)",
            (P.INVENTORY, P.DAYS),
            "The average price of the last 90 days' deliveries. Missing if there were none",
        ),
        Usage(
            "weighted_average(lmp, pumped, 168 hours)",
            (P.HOURLY, P.HOURLY, P.HOURS),
            "An hourly price weighted by an hourly quantity, up to the last hour for which both "
            "are posted",
        ),
    )
    MONTH_END = Signature(
        "one source of kind `inventory`, and perhaps a number of months",
        Usage(
            "month_end(stock)",
            (P.INVENTORY,),
            "The stock's average cost at the close of the month before the operating day's: its "
            "opening stock and all of that month's deliveries, pooled",
        ),
        Usage("month_end(stock, 2)", (P.INVENTORY, P.NUMBER), "The same, two months before"),
    )
    STORAGE_LOSSES = Signature(
        "three hourly sources: LMP in $/MWh, net energy consumed in MWh, and accepted regulation "
        "in MW",
        Usage(
            "storage_losses(lmp, consumed, accepted)",
            (P.HOURLY, P.HOURLY, P.HOURLY),
            "The mean of LMP × net MWh consumed / accepted MW, over the last 168 hours with "
            "accepted regulation",
        ),
    )

    def __str__(self) -> str:
        return self.name.lower()


FUNCTIONS = {str(function): function for function in Function}

Statistic = Literal[Function.MEAN, Function.MEDIAN, Function.MIN, Function.MAX]
STATISTICS: tuple[Statistic, ...] = (Function.MEAN, Function.MEDIAN, Function.MIN, Function.MAX)
Valuation = Literal[Function.FIFO, Function.LIFO, Function.WEIGHTED_AVERAGE, Function.MONTH_END]
Total = Literal[Function.COUNT, Function.SUM, Function.VOLUME]
Rounding = Literal[Function.ROUND, Function.ROUND_UP, Function.ROUND_DOWN]
# Functions of numbers, which are missing if any argument is.
Strict = Statistic | Rounding | Literal[Function.ABS, Function.INTERPOLATE]
# Those that compute a value from other values. The rest read a source.
Calculation = (
    Strict | Literal[Function.AVAILABLE, Function.FIRST_AVAILABLE, Function.MEAN_AVAILABLE]
)
