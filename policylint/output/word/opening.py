"""What a reviewer looks for first: the parties, the units, and the Seller's elections."""

from collections.abc import Iterable

from policylint.model.base import Block
from policylint.model.figures import Figure
from policylint.model.generators import Unit
from policylint.model.policy import Policy
from policylint.output.tables import Table
from policylint.output.word.english import fuels_of, long_date, period, titled
from policylint.output.word.equations import parts_with_adder
from policylint.output.word.writer import Writer
from policylint.words import capitalized, listed, spoken


def describe_opening(writer: Writer, policy: Policy) -> None:
    terms = policy.terms
    writer.title(f"Fuel Cost Policy: {policy.title}")
    end = f"through {long_date(terms.expires)}" if terms.expires else "until it is replaced"
    facts = {
        "Market Seller": terms.seller,
        "Owner": terms.owner,
        "Operating company": terms.operator,
        "Energy manager": terms.energy_manager,
        "Contact": terms.contact,
        "Effective": f"{long_date(terms.effective)}, {end}",
    }
    writer.table(Table((), [fact for fact in facts.items() if fact[1]]), (1, 3), wide=True)
    writer.section("Scope and elections")
    writer.clause(
        f"This policy states how {terms.seller} (the Seller) computes its fuel costs and its "
        "cost-based offers in the PJM market for:",
        "Units",
    )
    header = ("Unit", "PJM unit ID", "Type", "Fuel", "Economic maximum")
    writer.table(Table(header, list(map(_unit, policy.units))), (2, 1.7, 2.5, 1.7, 2.5))
    writer.notes(terms.notes)
    _timing(writer, policy)
    _inclusions(writer, policy)
    _calendar(writer, policy)
    if terms.reviewed:
        interval = period(terms.reviewed)
        writer.clause(f"The Seller reviews its fuel costs every {interval}.", "Review")


def _unit(unit: Unit) -> tuple[str, ...]:
    outputs = dict.fromkeys(
        each.eco_max.text if isinstance(each.eco_max, Figure) else "Varies"
        for each in unit.variants
    )
    return (
        titled(unit.name),
        str(unit.pjm_id or "Not stated"),
        spoken(unit.type).capitalize(),
        capitalized(fuels_of(unit)) or "None",
        listed(outputs, "or"),
    )


def _timing(writer: Writer, policy: Policy) -> None:
    """The election of Manual 15, section 2.2.2."""
    timetable = policy.timetable
    text = (
        f"The day-ahead offer uses the data known at {timetable.day_ahead:%H:%M} on the day "
        "before the operating day."
    )
    if timetable.rebid:
        text += (
            f" It is updated in the Rebid period with the data known at {timetable.rebid:%H:%M} "
            "that day."
        )
    else:
        text += " It is not updated in the Rebid period."
    writer.clause(text, "Day-ahead offer")
    election = "Intraday Offers (PJM Manual 15, section 2.2.2)."
    if timetable.hourly:
        text = (
            f"The Seller opts in to {election} It validates each hour's cost-based offer with the "
            "data known 65 minutes before the hour."
        )
    elif timetable.real_time:
        times = listed(f"{clock:%H:%M}" for clock in timetable.real_time)
        text = (
            f"The Seller opts in to {election} It validates its cost-based offers at {times} on "
            "the operating day, for the hours that start at least 65 minutes later."
        )
    else:
        text = f"The Seller opts out of {election} Its offers are not updated in real time."
    if timetable.has_updates:
        text += (
            " Only a fuel's Commodity Price and its availability change in real time, on the "
            "triggers stated for that fuel."
        )
    writer.clause(text, "Intraday election")


def _inclusions(writer: Writer, policy: Policy) -> None:
    def stated(lead: str, what: str, lines: Iterable[Block]) -> None:
        names = listed(dict.fromkeys(titled(line.name) for line in lines))
        text = f"Offers include these {what}: {names}." if names else f"Offers include no {what}."
        writer.clause(text, lead)

    units, terms = policy.variants, policy.terms
    vom = (line for unit in units for line in (*unit.maintenance, *unit.operating))
    stated("VOM", "variable operating and maintenance costs", vom)
    stated(
        "Emissions", "emission allowance costs", (line for unit in units for line in unit.emissions)
    )
    adder = "include" if terms.ten_percent_adder else "do not include"
    parts = f", on {parts_with_adder(terms)} only" if 0 < len(terms.parts_with_adder) < 3 else ""
    writer.clause(f"Offers {adder} the ten percent adder{parts}.", "Ten percent adder")


def _calendar(writer: Writer, policy: Policy) -> None:
    terms = policy.terms
    if (
        terms.has("holidays")
        or any(n.word.counts_holidays for u in policy.units for f in u.formulas for n in f.calendar)
        or any(s.trades_on for s in policy.sources)
    ):
        kind, dates = terms.calendar
        holidays = listed(
            [
                "federal holidays as observed" if kind == "federal" else "NERC holidays",
                *map(long_date, sorted(dates)),
            ]
        )
        writer.clause(
            f"Business days are Monday to Friday, except holidays. Holidays are {holidays}.",
            "Business days",
        )
    gas_days = (
        " Hours ending 1 to 10 belong to the gas day that began the day before, and hours ending "
        "11 to 24 to the one that begins that day."
    )
    by_gas_day = any(source.covers == "gas_day" for source in policy.sources)
    writer.clause(
        "Times are Eastern prevailing time, and an hour is named by its end."
        + (gas_days if by_gas_day else ""),
        "Times",
    )
