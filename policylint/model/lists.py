"""Which of a source's values make up a list."""

from datetime import date

from policylint.model.nodes import ByValue, frozen
from policylint.quantities.clock import add_months
from policylint.quantities.posting import Window


class EveryValue(ByValue):
    """The quotes or trades for the period priced."""

    def written(self, name: str) -> str:
        return name


@frozen
class Newest(ByValue):
    """The newest known values, for the period priced or earlier."""

    count: int

    def written(self, name: str) -> str:
        return f"last({name}, {self.count})"


@frozen
class Recent(ByValue):
    """The known values within an age limit."""

    window: Window

    def written(self, name: str) -> str:
        return f"last({name}, {self.window})"


@frozen
class PriorMonth(ByValue):
    """The known values that are dated in a calendar month before that of the day priced."""

    back: int

    def written(self, name: str) -> str:
        return f"prior_month({name})" if self.back == 1 else f"prior_month({name}, {self.back})"

    def bounds(self, day_priced: date) -> tuple[date, date]:
        """The month's first day, and the day after its last."""
        first = add_months(day_priced.replace(day=1), -self.back)
        return first, add_months(first, 1)


Selection = EveryValue | Newest | Recent | PriorMonth
