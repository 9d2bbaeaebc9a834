"""Seeded whole policies, with the same facts as an example's `given` and as feeds."""

from datetime import timedelta
from fractions import Fraction
from typing import NamedTuple

from policylint.quantities.numbers import plain
from tests import generated
from tests.support import changed, heat, source, write

LIVE = source("live", "index", "$/MMBtu", "day", "same_day: 08:00")


class Case(NamedTuple):
    blocks: str
    day: object
    hour: int
    market: str

    def text(self, facts):
        when = f"day: {self.day}; hour: {self.hour}; market: {self.market}"
        return changed(f"{self.blocks}\nexample {{ {when}; {generated.given(facts)} }}")


class _Author:
    def __init__(self, rng):
        self.rng = rng

    def maybe(self, text, chance=0.4):
        return text if self.rng.random() < chance else ""

    def condition(self):
        return generated.expression(self.rng, "C", self.rng.choice((0, 1, 2)))

    def price(self):
        """Mostly guarded, so that most hours have an offer."""
        price = generated.expression(self.rng, "P", self.rng.choice((0, 1, 2)))
        return f"first_available({price}, supply)" if self.rng.random() < 0.9 else price

    def when(self):
        return self.maybe(f"when: {self.condition()}", 0.6)

    def either(self, one, other):
        return self.rng.choice((one, other, f"if({self.condition()}, {one}, {other})"))

    def fuel(self, name, has_updates):
        by_gallon = name == "oil"
        last = "2.61 $/gal" if by_gallon and self.rng.random() < 0.5 else self.price()
        rise = self.maybe("when: commodity > previous")
        content = self.either("138000 Btu/gal", "0.14 MMBtu/gal")
        updates = (
            f"update morning {{ at: 08:30; price: live; {rise} }}",
            self.maybe(f"update noon {{ at: 12:00; {self.when()} }}"),
        )
        lines = (
            f"type: oil; basis: replacement; heat_content: {content}" if by_gallon else "",
            self.maybe(f"unavailable_when: {self.condition()}", 0.3),
            *(
                f"method m{n} {{ when: {self.condition()}; price: {self.price()} }}"
                for n in range(self.rng.randrange(3))
            ),
            f"method last {{ when: {self.maybe(self.condition(), 0.1) or 'yes'}; price: {last} }}",
            self.maybe(
                f"cost haul {{ kind: transportation; amount: {self.price()}; {self.when()} }}"
            ),
            self.maybe("cost kept { kind: transportation; amount: 1.5% * commodity }"),
            *(updates if has_updates and not by_gallon else ()),
        )
        return f"fuel {name} {{ {'; '.join(lines)} }}"

    def adder(self, name):
        per = self.rng.choice(("MMBtu/MWh", "MMBtu/h", "MMBtu/start", ""))
        reach = ("", "fuels: gas", "starts: cold" if per == "MMBtu/start" else "")
        above = self.maybe("above: 70 MW") if per in ("MMBtu/MWh", "") else ""
        amount = f"{self.price()} * 0.3 {per}"
        more = f"{self.when()}; {above or self.rng.choice(reach)}"
        return f"operating {name} {{ kind: water; amount: {amount}; {more} }}"

    def offer(self):
        shape = self.rng.choice(("sloped", "stepped", "block"))
        points = {"sloped": "0 MW, 60 MW, ", "stepped": "50 MW, 80 MW, ", "block": ""}[shape]
        part = self.rng.choice(("start", "no_load", "incremental"))
        return (
            f"offer {{ shape: {shape}; points: {points}eco_max; "
            f"use_offer_slope: {'yes' if shape == 'sloped' else 'no'}; "
            f"{self.maybe('floor_at_zero: yes')}; "
            f"{self.maybe(f'zero {part}: {self.condition()}', 0.2)} }}"
        )

    def fuels(self):
        share = f"if({self.condition()}, 30%, 10%)"
        return self.rng.choice(
            (
                "fuels: gas",
                "fuels: gas, oil",
                "fuels: gas, oil; schedule gas { }; schedule oil { eco_max: 85 MW }",
                f"fuels: gas, oil; co_firing {{ share gas: 100% - {share}; share oil: {share} }}",
            )
        )

    def unit(self):
        whole = self.condition()
        lines = (
            self.fuels(),
            f"eco_max: {self.either('100 MW', '92 MW')}",
            heat(0.012, 6.6, 310, self.maybe("above 75 MW { x2: 0; x1: 11; x0: 50 }")),
            self.offer(),
            self.maybe("type: combined_cycle; turbines: 2; pseudo_unit: yes", 0.3),
            self.maybe("performance_factor: 1.02"),
            self.maybe("season summer { months: 7; performance_factor: 1.03 }"),
            self.maybe(f"heat_correction: {self.either('1.01', '0.99')}"),
            f"station_service_rate: {self.price()} * 9 MMBtu/MWh",
            f"start hot {{ heat: {self.either('90 MMBtu', '70 MMBtu')}; station_service: 2 MWh }}",
            f"start cold {{ heat: 200 MMBtu; {self.maybe('startup_fuel oil: 30 MMBtu', 0.6)} }}",
            self.maybe(
                "emission nox { program: annual; rate: 0.1 lb/MMBtu; start_rate oil: 40 lb/start; "
                f"price: {self.price()} * 300 MMBtu/ton; {self.when()} }}"
            ),
            *(self.adder(f"o{n}") for n in range(self.rng.randrange(3))),
            self.maybe(f"opportunity_cost {{ amount: 12 $/MWh; {self.when()} }}"),
            self.maybe(
                f"configuration whole {{ when: {whole} }}; "
                f"configuration half {{ when: not {whole}; performance_factor: 1.1 }}",
                0.3,
            ),
        )
        return f"unit CT1 {{ {'; '.join(lines)} }}"


def case(rng):
    author, market = _Author(rng), rng.choice(("day_ahead", "rebid", "real_time", "real_time"))
    has_updates = rng.random() < 0.5
    terms = (
        "markets: day_ahead, rebid, real_time",
        "" if has_updates else "priced real_time: 09:00",
        f"ten_percent_adder: {rng.choice(('no', 'yes', 'incremental'))}",
    )
    blocks = (
        generated.SOURCES + LIVE,
        f"policy {{ {'; '.join(terms)} }}",
        author.fuel("gas", has_updates),
        author.fuel("oil", has_updates),
        author.unit(),
    )
    return Case("\n".join(blocks), rng.choice(generated.DAYS), rng.choice((3, 15)), market)


def facts(rng, day):
    live = Fraction(rng.choice((200, 325, 900)), 100)
    return generated.facts(rng, day) | {"live": ("live: {} $/MMBtu", live)}


def as_feeds(case, facts):
    """The options that give `replay` the facts, in a table for each source."""
    gas_day = case.day - timedelta(1) if case.hour <= 10 else case.day
    dates = {"hub": gas_day, "hub, an earlier value": gas_day - timedelta(1)}
    dates["monthly for 2027-05"] = "2027-05-01"
    tables = {}
    for label, (line, value) in facts.items():
        name, day = label.split()[0].rstrip(","), dates.get(label) or label.partition(" for ")[2]
        row = f"{day or case.day},{plain(value) if isinstance(value, Fraction) else value}"
        header = "Date,Value"
        if name == "bought":
            header, row = "Date,Price,Volume (MMBtu)", f"{row},{line.split()[1]}"
        tables.setdefault(name, [header]).append(row)
    paths = {name: write(f"{name}.csv", "\n".join(rows)) for name, rows in tables.items()}
    return [word for name, path in paths.items() for word in ("--data", f"{name}={path}")]
