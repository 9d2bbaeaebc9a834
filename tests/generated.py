"""Seeded, well-typed expressions over every function and word, with market data for them."""

from datetime import date, timedelta
from fractions import Fraction

from policylint.quantities.numbers import plain
from tests.support import changed, source

SOURCES = (
    "policy { effective: 2027-06-15; expires: 2027-08-15; holidays: federal, 2027-07-07 }\n"
    + source("gas", "index", "$/MMBtu", "day", "same_day: 18:00").replace(
        "record", "valid: -5 $/MMBtu, 9 $/MMBtu; record"
    )
    + source("monthly", "index", "cents/MMBtu", "month", "day_after: 08:00")
    + source("desk", "quotes", "$/MMBtu", "day")
    + source("bought", "trades", "$/MMBtu", "day")
    + source("heat", "measurement", "degF", "day")
    + source("cut", "notice", "yes_no", "day")
    + source("order", "notice", "yes_no", "day").replace("record", "when_absent: no; record")
    + "source rate { kind: tariff; value: 0.3 $/MMBtu; from 2027-07-06: 0.45 $/MMBtu; "
    'record: "R" }\n' + "series doubled { of: gas; when: business_day; value: gas * 2 }\n"
)
PRICES = (
    *("hub", "latest(hub)", "rate", "supply", "0 $/MMBtu", "2.5 $/MMBtu", "-1.25 $/MMBtu"),
    *("latest(gas)", "latest(gas, 3 days)", "earlier(gas, 3 days)", "value_for(gas, 2027-06-30)"),
    *("mean(last(gas, 2))", "max(last(gas, 5 days))", "median(prior_month(gas))"),
    *("sum(last(gas, 4 days))", "min(prior_month(monthly, 2))", "earlier(monthly, 2 months)"),
    *("newest(desk)", "newest(bought)", "newest(prior_month(gas))"),
    *("mean(desk)", "min(desk)", "weighted_average(bought)", "mean(last(doubled, 6 days))"),
)
NUMBERS = (
    *("2", "0.5", "10%", "month", "hour", "gas_day", "quarter", "day_of_month", "(year - 2026)"),
    *("business_day_of_month", "count(desk)", "count(bought)", "count(last(gas, 4 days))"),
    "(volume(bought) / 1000 MMBtu)",
)
CONDITIONS = (
    *("cut", "order", "holiday", "business_day", "weekday == monday", "weekday >= friday"),
    *("day > 2027-07-04", "market == day_ahead", "heat < 60 degF", "available(desk)"),
)
FORMS = {
    "P": (
        *("(P + P)", "(P - P)", "(P * N)", "(P / N)", "(-P)", "abs(P)", "if(C, P, P)"),
        *("if(C, P, C, P, P)", "first_available(P, P, P)", "mean_available(P, P, P)"),
        *("mean(P, P)", "median(P, P, P)", "min(P, P)", "max(P, P)", "round(P, 0.1 $/MMBtu)"),
        *("round_up(P, 0.25 $/MMBtu)", "round_down(P, 2 $/MMBtu)"),
        "interpolate(heat, 40 degF, P, 60 degF, P, 80 degF, P)",
    ),
    "N": ("(P / P)", "(N - N)", "if(C, N, N)"),
    "C": (
        *("(P < P)", "(P <= P)", "(P == P)", "(P != P)", "(N > N)", "(N >= N)", "(C and C)"),
        *("(C or C)", "(not C)", "available(P)", "(C == C)", "if(C, C, C)"),
        "first_available(C, C)",
    ),
}
LEAVES = {"P": PRICES, "N": NUMBERS, "C": CONDITIONS}


def expression(rng, kind="P", depth=3):
    if not depth or rng.random() < 0.15:
        leaf = rng.choice(LEAVES[kind])
        return f"({leaf})" if " " in leaf and kind == "C" else leaf
    form = rng.choice(FORMS[kind])
    before = ["", *form]
    return "".join(
        expression(rng, c, depth - 1) if c in FORMS and before[n] in ("", "(", " ", "-") else c
        for n, c in enumerate(form)
    )


def facts(rng, day):
    """Each value by its label in the workbook, with its line in `given`. Any may be missing."""

    def price():
        return Fraction(rng.choice((-125, 0, 250, 250, 305, 475, 1200)), 100)

    found = {
        "hub": ("hub: {} $/MMBtu", price()),
        "hub, an earlier value": ("latest hub: {} $/MMBtu", price()),
        "heat": ("heat: {} degF", Fraction(rng.choice((20, 40, 55, 60, 72, 95)))),
        "cut": ("cut: {}", rng.choice(("yes", "no"))),
        "order": ("order: {}", rng.choice(("yes", "no"))),
        "monthly for 2027-05": ("monthly 2027-05-01: {} cents/MMBtu", price() * 100),
    }
    for back in (2, 3, 4, 5, 7, 12):
        then = day - timedelta(back)
        found[f"gas for {then}"] = (f"gas {then}: {{}} $/MMBtu", price())
    found |= {f"desk {n}": ("desk", price()) for n in (1, 2, 3)}
    return found | {
        f"bought {n}": (f"trade: {n * 1500} MMBtu, {{}} $/MMBtu", price()) for n in (1, 2)
    }


def thinned(rng, values):
    return {label: pair for label, pair in values.items() if rng.random() < 0.7}


def given(values):
    lines, quotes, trades = [], [], []
    for line, value in values.values():
        written = plain(value) if isinstance(value, Fraction) else value
        if line == "desk":
            quotes.append(f"{written} $/MMBtu")
        else:
            (trades if line.startswith("trade") else lines).append(line.format(written))
    lines += [f"desk: {', '.join(quotes)}"] if quotes else []
    lines += [f"bought {{ {'; '.join(trades)} }}"] if trades else []
    return f"given {{ {'; '.join(lines)} }}"


def policy_text(expressions, day, hour, values):
    named = "".join(f"define e{n}: {text}\n" for n, text in enumerate(expressions))
    used = "\n".join(
        f"operating o{n} {{ kind: water; amount: 1 $/h; when: available(e{n}) }}"
        for n in range(len(expressions))
    )
    example = f"example {{ day: {day}; hour: {hour}; {given(values)} }}"
    return changed(f"{SOURCES}{named}unit CT1 {{ {used} }}\n{example}")


DAYS = [date(2027, 7, n) for n in (1, 2, 5, 6, 7, 10)]
