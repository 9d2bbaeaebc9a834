"""Which of a source's values make up a list."""

from dataclasses import dataclass
from datetime import date

from policylint.quantities.clock import add_months
from policylint.quantities.posting import Window


@dataclass(frozen=True, repr=False)
class EveryValue:
    """The quotes or trades for the period priced."""

    def written(self, name: str) -> str:
        return name


@dataclass(frozen=True, repr=False)
class Newest:
    """The newest known values, for the period priced or earlier."""

    count: int

    def written(self, name: str) -> str:
        return f"last({name}, {self.count})"


@dataclass(frozen=True, repr=False)
class Recent:
    """The known values within an age limit."""

    window: Window

    def written(self, name: str) -> str:
        return f"last({name}, {self.window})"


@dataclass(frozen=True, repr=False)
class PriorMonth:
    """The known values that are dated in a calendar month before that of the day priced."""

    back: int

    def written(self, name: str) -> str:
        return f"prior_month({name})" if self.back == 1 else f"prior_month({name}, {self.back})"

    def bounds(self, day_priced: date) -> tuple[date, date]:
        """The month's first day, and the day after its last."""
        first = add_months(day_priced.replace(day=1), -self.back)
        return first, add_months(first, 1)


Selection = EveryValue | Newest | Recent | PriorMonth
