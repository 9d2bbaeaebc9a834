"""Made-up inputs for the benchmark, all from fixed seeds."""

import json
import random
import re
from datetime import date, timedelta
from pathlib import Path

EXAMPLES = Path(__file__).parent.parent / "examples"
DUAL_FUEL = (EXAMPLES / "dual_fuel_ct.fcp").read_text("utf-8")


def policies(folder: Path, count: int) -> Path:
    """Each differs in names, a trigger, a price and its heat, but its examples still match."""
    folder.mkdir()
    for n in range(count):
        text = DUAL_FUEL.replace("CT1", f"CT{n}").replace("Riverside", f"Plant {n}")
        text = text.replace("m3_trades >= 5", f"m3_trades >= {2 + n % 39}")
        text = text.replace("2.90 $/gal", f"{2.9 + n / 1000:.3f} $/gal")
        text = text.replace("x0: 322", f"x0: 322.{n:08}")
        (folder / f"{n:04}.fcp").write_text(text, "utf-8")
    return folder


def yaml_files(folder: Path, count: int) -> Path:
    """Files that yamllint passes, with as many lines as the policy and about as many bytes."""
    folder.mkdir()
    lines, length = ["---"], DUAL_FUEL.count("\n")
    for number in range(length - 1):
        lines.append(f"  field_{number}: {number}.25 usd" if number % 8 else f"block_{number}:")
    for n in range(count):
        (folder / f"{n:04}.yaml").write_text("\n".join(lines).replace("block", f"b{n}") + "\n")
    return folder


def feeds(folder: Path, years: int) -> Path:
    """A new price every day for each source, which is more than real markets give."""
    chance, rows, quotes = random.Random(1), ["day,m3,m3_trades,ulsd,nox_allowance"], ["day,price"]
    for n in range(-10, 366 * years):
        day, gas = date(2025, 1, 1) + timedelta(n), 2 + chance.expovariate(0.3)
        others = f"{chance.randrange(40)},{chance.uniform(2, 3):.3f},{chance.randrange(800, 999)}"
        rows.append(f"{day},{gas:.4f},{others}")
        quotes += [f"{day},{gas + chance.random():.2f}" for _ in range(chance.randrange(4))]
    (folder / f"market{years}.csv").write_text("\n".join(rows))
    (folder / f"quotes{years}.csv").write_text("\n".join(quotes))
    tables = dict.fromkeys(rows[0].split(",")[1:], f"market{years}.csv")
    tables["quotes"] = f"quotes{years}.csv"
    path = folder / f"feeds{years}.toml"
    path.write_text("".join(f"[{name}]\nfile = '{file}'\n" for name, file in tables.items()))
    return path


def grown(folder: Path, part: str, times: int) -> Path:
    """The dual-fuel policy with `times` as many methods, units or examples."""
    text = DUAL_FUEL
    units, examples = text.index("unit CT1 {"), text.index('example "')
    if part == "methods":
        more = "".join(
            f"  method tier{n} {{\n    when: m3 > {900 - n} $/MMBtu\n    price: m3\n  }}\n"
            for n in range(3 * (times - 1))
        )
        text = text.replace("  method liquid_index {", more + "  method liquid_index {")
    for n in range(1, times if part != "methods" else 0):
        if part == "units":
            text += DUAL_FUEL[units:examples].replace("CT1", f"U{n}")
        else:
            text += re.sub('example "', f'example "{n} ', DUAL_FUEL[examples:])
    path = folder / f"{part}{times}.fcp"
    path.write_text(text, "utf-8")
    return path


def ledger(folder: Path, rows: int) -> Path:
    chance, lines = random.Random(1), ["date,quantity,price"]
    for n in range(rows // 2):
        day = date(2024, 12, 1) + timedelta(n * 790 // rows)
        lines += [
            f"{day},{chance.randrange(900, 999)},{chance.uniform(60, 70):.2f}",
            f"{day},-890,",
        ]
    path = folder / f"ledger{rows}.csv"
    path.write_text("\n".join(lines))
    return path


def year_study(folder: Path, data: Path) -> Path:
    """One year of a dual-fuel unit, on PJM's 2022-2024 Western Hub prices in `data`."""
    times = "  min_run: 4 h\n  min_down: 3 h\n  performance_factor"
    (folder / "ct.fcp").write_text(DUAL_FUEL.replace("  performance_factor", times), "utf-8")
    on_peak = (78, 68, 52, 48, 50, 56, 80, 70, 54, 50, 52, 60)
    months = [(f"2027-{month:02}", price) for month, price in enumerate(on_peak, 1)]
    power = "".join(f"{month},{price},{price - 14}\n" for month, price in months)
    (folder / "power.csv").write_text(f"month,on-peak,off-peak\n{power}")
    (folder / "gas.csv").write_text("month,price\n" + "".join(f"{m},{p / 16}\n" for m, p in months))
    hub, bus = (
        json.dumps([str(path.resolve()) for path in sorted(data.glob(f"lmp/{kind}_*western*"))])
        for kind in ("da", "rt")
    )
    path = folder / "study.toml"
    path.write_text(f"""
policy = "ct.fcp"
unit = "CT1"
from = 2027-01-01
to = 2027-12-31
note = "The futures are made up. Real-time Western Hub prices stand in for the unit's bus."
limit = {{ run_hours = 700 }}
given = {{ nox_allowance = "900 $/ton" }}
forward = {{ futures = "power.csv", hub = {hub}, bus = {bus} }}

[fuel.gas]
futures = "gas.csv"
delivery = "0.20 $/MMBtu"
history = '{(data / "gas/datahub_henry_hub_daily.csv").resolve()}'

[fuel.oil]
contract = "2.90 $/gal"
""")
    return path
