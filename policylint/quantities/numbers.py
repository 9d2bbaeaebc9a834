"""Exact rounding, and writing numbers out."""

from fractions import Fraction


def scaled(value: Fraction, places: int) -> int:
    """The value in units of its last place. A half goes away from zero, as in Excel."""
    numerator, denominator = value.numerator, value.denominator
    whole: int = (2 * abs(numerator) * 10**places + denominator) // (2 * denominator)
    return -whole if numerator < 0 else whole


def rounded(value: Fraction, places: int = 2) -> Fraction:
    return Fraction(scaled(value, places), 10**places)


def fixed(value: Fraction, places: int = 2, comma: str = "") -> str:
    """`1234.50`, or `1,234.50` with `comma=","`."""
    number = scaled(value, places)
    whole, part = divmod(abs(number), 10**places)
    return f"{'-' if number < 0 else ''}{whole:{comma}}" + (f".{part:0{places}}" if places else "")


def fixed_ratio(ratio: tuple[int, int], places: int) -> str:
    """As `fixed`, for a numerator and a denominator above zero, and one decimal or more."""
    numerator, denominator = ratio
    whole = (2 * abs(numerator) * 10**places + denominator) // (2 * denominator)
    digits = str(whole).zfill(places + 1)
    return f"{'-' if numerator < 0 and whole else ''}{digits[:-places]}.{digits[-places:]}"


def plain(value: Fraction, places: int = 12, comma: str = "") -> str:
    """As few decimals as the value needs, up to `places`."""
    text = fixed(value, places, comma)
    return text.rstrip("0").rstrip(".") if places else text


def shown(value: Fraction) -> str:
    """A figure in a working. An ellipsis says that the calculation keeps more decimals."""
    places = 6 if abs(value) >= 1 else 9
    return plain(value, places, ",") + ("" if rounded(value, places) == value else "…")
