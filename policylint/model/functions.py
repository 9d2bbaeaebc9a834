"""The one table of functions. The type check and the reference page are made from it."""

from enum import Enum, auto
from typing import Literal, NamedTuple


class Parameter(Enum):
    """What an argument must be. A function's AMOUNT and VALUE arguments share one unit."""

    AMOUNT = auto()
    VALUE = auto()
    LIST = auto()
    POSTED = auto()
    HOURLY = auto()
    INVENTORY = auto()
    AGE = auto()
    DAYS = auto()
    HOURS = auto()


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
        "one source of kind `quotes`, or several expressions",
        Usage(f"{name}(quotes)", (P.LIST,), f"The {word} of a list. Missing if it is empty"),
        Usage(
            f"{name}(hub, other_hub)",
            (P.AMOUNT, P.AMOUNT),
            f"The {word} of two or more values. Missing if any of them is",
            range(1, 2),
        ),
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
    LATEST = Signature(
        "a source that has one posted value at a time, and perhaps an age limit",
        Usage(
            "latest(hub)",
            (P.POSTED,),
            "The newest known value, for the period priced or an earlier one",
        ),
        Usage(
            "latest(hub, 7 days)",
            (P.POSTED, P.AGE),
            "The same, but missing if it is dated over 7 days before the day or gas day priced",
        ),
    )
    COUNT = Signature(
        "one source of kind `quotes`",
        Usage("count(quotes)", (P.LIST,), "How many values a list has"),
    )
    MEAN = _statistic("mean", "average")
    MEDIAN = _statistic("median", "median")
    MIN = _statistic("min", "lowest")
    MAX = _statistic("max", "highest")
    FIFO = _lot("fifo", "oldest")
    LIFO = _lot("lifo", "newest")
    WEIGHTED_AVERAGE = Signature(
        "an inventory and perhaps a number of days, or else an hourly price, an hourly weight "
        "and a number of hours",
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
Valuation = Literal[Function.FIFO, Function.LIFO, Function.WEIGHTED_AVERAGE]
# Those that compute a value from other values. The rest read a source.
Calculation = Statistic | Literal[Function.AVAILABLE]
