"""What a column's stated unit converts to, and what is said when it does not."""

import pytest

from policylint.data.scales import Scale, converted, units_column
from policylint.errors import NeedsSettingError
from policylint.quantities.units import measure
from tests.data.support import lines, observed, opened, uses, warned


def test_bare_dollars_are_per_whatever_the_price_is_per():
    unit = converted(measure("$"), measure("cents/therm"))
    assert (unit.text, unit.factor) == ("$/therm", 10)  # An MMBtu is ten therms.
    assert converted(measure("$"), measure("MMBtu/ton")) is None


def test_a_megawatt_is_a_megawatt_hour_only_over_an_hour():
    assert converted(measure("MW"), measure("MWh"), is_hourly=True).factor == 1
    assert converted(measure("MW"), measure("MWh")) is None


def test_a_column_that_numbers_generating_units_gives_no_unit():
    assert units_column(opened(lines("Price,Unit / 4,1 / 4,Gas (Dth)")), 0) is None


@pytest.mark.parametrize(("heading", "use"), [("Price", "unit of each row"), ("$/Dth", "")])
def test_a_unit_of_quantity_goes_with_a_price_only_if_its_heading_lacks_one(heading, use):
    (account,) = observed(lines(f"Date,{heading},Units / 2025-03-04,4,therm")).accounts
    assert uses(account) == ["date", "value", use]


@pytest.mark.parametrize(
    ("heading", "key", "ending"),
    [
        ("Output (kWh)", "unit", 'converted. Confirm it with `unit = "kWh"`.'),
        ("Output (kWh)", "", "converted."),
        ("Output ($)", "unit", "Check the column and `unit`."),
        ("Output ($)", "", "Check the column."),
    ],
)
def test_a_warning_names_a_setting_only_if_there_is_one(heading, key, ending):
    table = opened(lines(f"Date,{heading} / 2025-03-04,4"))
    Scale(table, 1, measure("MWh"), key=key)
    (warning,) = table.account.warnings
    assert warning.endswith(ending)


@pytest.mark.parametrize(
    ("text", "row"),
    [("Burn (gal),Note / 4,x", 2), ("Burn,Units / 4,tons / 4,gal", 3)],
)
def test_a_strict_scale_refuses_another_kind_of_unit_at_its_row(text, row):
    table = opened(lines(text))
    with pytest.raises(NeedsSettingError, match=f"row {row}: .* does not convert"):
        list(map(Scale(table, 0, measure("ton"), is_strict=True), table.rows()))


def test_a_title_that_names_another_kind_of_price_is_doubted():
    assert "a title or note names $/gal" in warned(lines("In $/gal / Date,Price / 2025-03-04,4"))
