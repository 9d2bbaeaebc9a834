"""How a model's attributes are written in a policy, and what each means. It is only data.

The binder reads a block by it, and the reference page is generated from it.
"""

from enum import Enum
from fractions import Fraction
from functools import cache
from typing import Any, Literal, NamedTuple, get_args

from pydantic import BaseModel

from policylint.quantities.units import Dimension


class Plain(Enum):
    """The forms of value that have no settings, each as the reference page names it."""

    TEXT = "text in quotes"
    NAME = "a name"
    YES_NO = "`yes` or `no`"
    DATE = "a date"
    TIME = "a time"
    UPDATE_TIME = "a time, or `hourly`"
    TRIGGER = "a condition, or `otherwise`"
    MEASURE = "a unit, `number`, `count` or `yes_no`"
    SOURCE_VALUE = "a figure with its unit"
    ABSENT_VALUE = "`yes`, `no` or a figure"
    AMOUNT = "a formula in any unit"
    TRADING_DAYS = "`business_days`"
    HOLIDAYS = "`nerc` or `federal`, then dates"
    ADDER_PARTS = "`yes` or `no`; or `incremental`, `no_load`, `start`"
    ZERO_PART = "`start`, `no_load`, `incremental` or a point"
    IDENTIFIER = "a number, or text in quotes"
    DUE = "an interval, or `wear`"
    LIMIT = "`environmental`, `equipment` or `fuel`"
    CHOICE_OF_FUEL = "`lowest_cost`"
    ADDER_MEASURE = "`start`, `h`, `MWh`, `MMBtu` or `ESH`"


class OneOf(NamedTuple):
    """A word from a closed list, which is given as a Literal type."""

    vocabulary: Any
    what: str

    @property
    def words(self) -> tuple[str, ...]:
        return get_args(self.vocabulary)


class Whole(NamedTuple):
    low: int
    high: int


class NameOf(NamedTuple):
    kind: Literal["source", "fuel", "unit"]


class FigureIn:
    """A fixed number. `sign` compares it with zero. With no dimension, any will do.

    If it `varies`, a formula may stand in its place.
    """

    def __init__(
        self,
        *dimensions: Dimension,
        sign: Literal["", ">", ">="] = "",
        at_most: Fraction | None = None,
        varies: bool = False,
    ) -> None:
        self.dimensions = dimensions
        self.sign = sign
        self.at_most = at_most
        self.varies = varies

    def breach(self, number: Fraction) -> str:
        """What a number ought to be, if it is out of range."""
        if self.sign and (number < 0 or (number == 0 and self.sign == ">")):
            return "above zero" if self.sign == ">" else "zero or more"
        too_high = self.at_most is not None and number > self.at_most
        return f"at most {(self.at_most or 0) * 100}%" if too_high else ""


class FormulaIn:
    """An amount, or with no dimension a condition. Prose can stand for either.

    `prices` are the prices of its fuel that it may use. With `by_calendar`, an amount per calendar
    time is let through, so that a rule can explain it.
    """

    def __init__(
        self, *dimensions: Dimension, prices: tuple[str, ...] = (), by_calendar: bool = False
    ) -> None:
        self.dimensions = dimensions
        self.prices = prices
        self.by_calendar = by_calendar


Form = Plain | OneOf | Whole | NameOf | FigureIn | FormulaIn


class Label(NamedTuple):
    """What follows a block's kind or a field's key. `need` is empty if it may be left out."""

    form: Form
    sample: str
    need: str = ""


NAMED = Label(Plain.NAME, "name", "a name")
TITLED = Label(Plain.TEXT, '"Title"', "a title")


class One(NamedTuple):
    """`key: value`, or with `many`, `key: value, value`. The key is by default the attribute."""

    form: Form
    meaning: str
    many: bool = False
    key: str = ""


class Labelled(NamedTuple):
    """`key label: value`, any number of times: a dict by label."""

    key: str
    label: Label
    form: Form
    meaning: str
    many: bool = False


class Blocks(NamedTuple):
    """`key label { }`, any number of times: a tuple. The model's docstring has the meaning."""

    model: Any
    key: str = ""
    single: bool = False


class GivenValues(NamedTuple):
    """Every line of an example's `given`, whose keys are the policy's own sources."""

    key: str = "*"


class Definitions(NamedTuple):
    """`define name: expression`, any number of times: a tuple."""

    meaning: str
    key: str = "define"


Written = One | Labelled | Blocks | GivenValues | Definitions


@cache
def layout(model: type[BaseModel]) -> dict[str, tuple[str, Written]]:
    """Each key of a block, with the attribute that holds it and how it is written."""
    return {
        mark.key or attribute: (attribute, mark)
        for attribute, field in model.model_fields.items()
        for mark in field.metadata
        if isinstance(mark, Written)
    }
