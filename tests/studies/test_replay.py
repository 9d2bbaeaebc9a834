"""`replay`, on made-up data and on the publishers' own files."""

import csv
import json
from datetime import UTC, date, datetime, timedelta
from decimal import ROUND_HALF_UP, Decimal
from itertools import combinations
from pathlib import Path
from zoneinfo import ZoneInfo

import openpyxl
import pytest
from python_calamine import CalamineWorkbook

from tests.support import (
    DUAL_FUEL,
    EXAMPLES,
    HENRY_HUB,
    adder,
    changed,
    edited,
    priced_by,
    rows_of,
    run,
    run_json,
    shared,
    source,
    unit,
    write,
)

DAY = timedelta(days=1)
FEEDS = ("--feeds", EXAMPLES / "data/feeds.toml")


def replay(policy, first, last, *options, status=0):
    return rows_of(
        run("replay", policy, "--from", first, "--to", last, *options, status=status).stdout
    )


def costs(changes, day, feeds, *options, status=0):
    """Each hour's fuel cost, with runs of equal hours as one."""
    rows = replay(
        write("p.fcp", changed(changes)),
        day,
        day,
        "--feeds",
        write("f.toml", feeds),
        *options,
        status=status,
    )
    figures = [(int(row["hour"]), row["fuel_cost"] or row["problem"]) for row in rows]
    return [pair for n, pair in enumerate(figures) if not n or pair[1] != figures[n - 1][1]]


def test_the_csv_layout():
    data = f"henry_hub={write('h.csv', 'Date,Price' + chr(10) + '2024-01-12,3.00')}"
    lines = run(
        "replay", HENRY_HUB, "--from", "2024-01-14", "--to", "2024-01-14", "--data", data
    ).stdout.splitlines()
    assert lines[:2] == [
        "utc,day,hour,market,unit,fuel,method,fuel_cost,no_load,start_hot,start_intermediate,"
        "start_cold,slope,mw1,price1,mw2,price2,mw3,price3,problem",
        "2024-01-14T05:00Z,2024-01-14,1,day_ahead,CT1,gas,last_settle,3.0000,930.00,,,,no,"
        "50,21.82,75,24.57,100,26.41,",
    ]


def test_three_years_of_henry_hub_use_no_price_before_it_was_posted():
    path = shared("data/gas/fred_DHHNGSP_blank_2021-2026.csv")
    prices = {
        day: Decimal(price)
        for day, price in list(csv.reader(path.read_text().splitlines()))[1:]
        if price
    }
    rows = replay(HENRY_HUB, "2022-01-01", "2024-12-31", "--data", f"henry_hub={path}")
    assert len(rows) == 26_304
    for number, row in enumerate(rows):
        start = datetime(2022, 1, 1, 5, tzinfo=UTC) + timedelta(hours=number)
        local = start.astimezone(ZoneInfo("America/New_York"))
        assert (row["utc"], row["day"], row["hour"]) == (
            f"{start:%Y-%m-%dT%H:%MZ}",
            str(local.date()),
            str(local.hour + 1),
        )
        # At 10:30 on the day before, the newest price posted at 18:00 is two days old.
        price = next(prices[d] for n in range(2, 8) if (d := str(local.date() - DAY * n)) in prices)
        assert Decimal(row["no_load"]) == (310 * price).quantize(Decimal("0.01"), ROUND_HALF_UP)


def test_the_five_henry_hub_files_agree():
    spans = {
        "datahub_henry_hub_daily.csv": ("2018-02-10", "2023-12-31"),
        "eia_henry_hub_daily_RNGWHHDd.xls": ("2018-02-10", "2023-12-31"),
        "eia_henry_hub_chart_download_2020.csv": ("2018-02-10", "2020-01-14"),
        "fred_DHHNGSP_dot_2018-2023.csv": ("2018-02-10", "2023-02-08"),
        "fred_DHHNGSP_blank_2021-2026.csv": ("2021-03-11", "2023-12-31"),
    }
    known = [
        "2019-11-11",
        "2019-11-29",
        "2020-01-09",
        "2020-07-02",
        "2020-12-31",
        *(f"2020-03-{d:02}" for d in (1, 8, 15, 22, 29)),
    ]
    excused = {str(date.fromisoformat(day) + DAY * n) for day in known for n in range(2, 6)}
    offers = [
        {
            row["utc"]: row
            for row in replay(HENRY_HUB, *span, "--data", f"henry_hub={shared(f'data/gas/{name}')}")
        }
        for name, span in spans.items()
    ]
    for one, other in combinations(offers, 2):
        assert {
            one[utc]["day"] for utc in one.keys() & other.keys() if one[utc] != other[utc]
        } <= excused


def test_a_monthly_file_does_not_pass_silently_as_daily():
    data = f"henry_hub={shared('data/gas/wrong_frequency_fred_DHHNGSP_monthly.csv')}"
    assert (
        "looks monthly"
        in run(
            "replay", HENRY_HUB, "--from", "2020-01-03", "--to", "2020-01-03", "--data", data
        ).stderr
    )


@pytest.mark.parametrize(("market", "lag"), [("day_ahead", 2), ("rebid", 1)])
def test_oil_is_chosen_when_a_separate_calculation_says_so(market, lag):
    ice = [shared(f"data/gas/ice_natgas-{year}final.xlsx") for year in (2016, 2017)]
    eia = shared("data/oil/eia_PET_PRI_SPT_S1_D.xls")
    layout = (
        f"file = {json.dumps([str(path) for path in ice])}\n"
        f"where = {{ 'Price hub' = 'TETCO-M3' }}\n"
    )
    layout += "date = 'Delivery start date'\nthrough = 'Delivery end date'\ntraded = 'Trade date'\n"
    write("nox.csv", "date,price\n2016-01-01,900\n")
    feeds = (
        f"[m3]\ncolumn = 'Wtd avg price $/MMBtu'\n"
        f"{layout}[m3_trades]\ncolumn = 'Number of trades'\n{layout}"
    )
    feeds += (
        f"[ulsd]\nfile = '{eia}'\nsheet = 'Data 5'\n"
        f"column = 'B'\n[nox_allowance]\nfile = 'nox.csv'\n"
    )
    rows = replay(
        DUAL_FUEL, "2016-02-01", "2017-12-31", "--market", market, "--feeds", write("f.toml", feeds)
    )

    sheets = (CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python() for path in ice)
    packages = sorted((r[2], r[1], r[6]) for sheet in sheets for r in sheet if r[0] == "TETCO-M3")
    ulsd = {
        r[0]: r[1]
        for r in CalamineWorkbook.from_path(eia).get_sheet_by_name("Data 5").to_python()[3:]
        if r[1]
    }
    expected = []
    for row in rows:
        day = date.fromisoformat(row["day"])
        gas_day = day - DAY * (int(row["hour"]) <= 10)
        # The index is posted at 14:00: after the day-ahead offer, but before the rebid.
        gas = next(
            p
            for first, traded, p in reversed(packages)
            if first <= gas_day and traded <= day - DAY * lag
        )
        oil = next(ulsd[day - DAY * n] for n in range(2, 8) if day - DAY * n in ulsd)
        nox = 0.45 * (5 <= day.month <= 9)
        on_gas = 1098.4 * (gas * 1.015 + 0.12 + 0.03 * nox)
        on_oil = 1127 * ((oil + 0.09) / 0.138 + 0.15 * nox)
        expected.append("oil" if on_oil < on_gas else "gas")
        assert float(row["fuel_cost"]) == pytest.approx(
            (oil + 0.09) / 0.138 if on_oil < on_gas else gas * 1.015 + 0.12, abs=6e-5
        )
    assert [row["fuel"] for row in rows] == expected
    assert "oil" in expected


LATE = (
    "policy { markets: rebid, real_time; priced real_time: hourly }\n"
    "source hub { posted day_before: 14:00 }\n"
)


def test_a_weekend_package_is_known_from_its_trade_date():
    write("t.csv", "Traded,From,To,Price\n2024-01-12,2024-01-13,2024-01-16,9\n")
    feeds = "[hub]\nfile = 't.csv'\ndate = 'From'\nthrough = 'To'\n"
    assert costs(LATE, "2024-01-15", feeds) == [(1, "9.0000"), (11, "6.0000")]
    assert costs(LATE, "2024-01-15", feeds + "traded = 'Traded'") == [(1, "9.0000")]
    assert costs(LATE, "2024-01-17", feeds + "traded = 'Traded'") == [(1, "9.0000"), (11, "6.0000")]


def test_a_trade_date_against_the_policys_posting_gets_a_warning():
    write("t.csv", "Traded,Day,Price\n2024-01-12,2024-01-13,9\n")
    feeds = write("f.toml", "[henry_hub]\nfile = 't.csv'\ndate = 'Day'\ntraded = 'Traded'")
    result = run("replay", HENRY_HUB, "--explain", "2024-01-14", "1", "--feeds", feeds)
    assert "Check for hindsight" in result.stderr


def test_an_hourly_window_takes_in_a_late_row_from_its_time():
    write(
        "t.csv",
        "Start,Came,Price,Volume\n2024-01-14T04:00Z,08:00,1,1\n"
        "2024-01-15T03:00Z,08:00,2,1\n2024-01-15T04:00Z,15:00,6,3\n",
    )
    columns = {"spot": ("Price", "$/MMBtu"), "volume": ("Volume", "MMBtu")}
    policy, feeds = LATE + priced_by("weighted_average(spot, volume, 2 hours)"), ""
    for name, (column, measure) in columns.items():
        policy += source(name, "index", measure, "hour", "day_after: 09:00")
        feeds += f"[{name}]\nfile = 't.csv'\ndate = 'Start'\ntime = 'Came'\ncolumn = '{column}'\n"
    # Offers close 65 minutes before the hour. With the late row: (2 * 1 + 6 * 3) / 4.
    assert costs(policy, "2024-01-15", feeds, "--market", "real_time") == [
        (1, "1.0000"),
        (12, "2.0000"),
        (18, "5.0000"),
    ]


def test_timed_quotes_count_from_their_time():
    write(
        "t.csv",
        "Day,Time,Price\n2024-01-15,8:00 AM,2\n2024-01-15,10:31,4\n2024-01-15,2024-01-15 12:00,9\n",
    )
    policy = (
        LATE
        + source("desk", "quotes", "$/MMBtu")
        + (
            "fuel gas { method a { when: count(desk) > 0; price: "
            "mean(desk) }; method b { when: otherwise; price: supply } }"
        )
    )
    by_market = [
        costs(policy, "2024-01-15", "[desk]\nfile = 't.csv'", "--market", m)
        for m in ("day_ahead", "rebid", "real_time")
    ]
    assert [hours[1:] for hours in by_market] == [
        [(11, "2.0000")],
        [(11, "3.0000")],
        [(11, "3.0000"), (15, "5.0000")],
    ]


def test_a_notice_can_be_lifted():
    write("t.csv", "Day,Time,Cut\n2024-01-15,13:00,no\n2024-01-15,08:00,yes\n")
    policy = LATE + source("cut", "notice", "yes_no") + "fuel gas { unavailable_when: cut }"
    feeds = "[cut]\nfile = 't.csv'"
    assert costs(policy, "2024-01-15", feeds, status=1)[1] == (11, "No fuel is available to CT1.")
    assert costs(policy, "2024-01-15", feeds, "--market", "rebid") == [(1, "6.0000")]


def test_a_monthly_value_is_known_after_its_month():
    write("t.csv", "Month,Price\nJan-2024,2\nFeb-2024,4\n")
    policy = source("monthly", "index", "$/MMBtu", "month", "day_after: 09:00") + priced_by(
        "latest(monthly)"
    )
    assert [
        costs(policy, day, "[monthly]\nfile = 't.csv'") for day in ("2024-03-01", "2024-03-02")
    ] == [[(1, "2.0000")], [(1, "4.0000")]]


def test_charging_cost_on_real_lmps():
    path = shared("data/lmp/rt_hrl_lmps_western_hub_2023.csv")
    lmp = {
        datetime.strptime(row["datetime_beginning_utc"], "%m/%d/%Y %I:%M:%S %p"): float(
            row["total_lmp_rt"]
        )
        for row in rows_of(path.read_text())
        if row["row_is_current"] == "True"
    }
    pumped = {start: start.day for start in lmp if start.hour in (6, 7) and start.month in (10, 11)}
    write("m.csv", "UTC,MWh\n" + "".join(f"{start},{mwh}\n" for start, mwh in pumped.items()))
    options = ("--unit", "lake", "--data", f"lmp={path}", "--data", "pumping=m.csv")
    rows = replay(EXAMPLES / "storage.fcp", "2023-11-09", "2023-11-09", *options)
    end = datetime(2023, 11, 8, 5)  # At 10:30 on the 8th, the hours of the 7th are the last posted.
    week = [start for start in pumped if end - DAY * 7 <= start < end]
    mean = sum(lmp[start] * pumped[start] for start in week) / sum(pumped[start] for start in week)
    assert {row["price1"] for row in rows} == {f"{mean / 0.7:.2f}"}


def test_interleaved_nodes_are_named_as_the_cause():
    data = f"lmp={shared('data/lmp/da_hrl_lmps_12_hubs_2025-06.csv')}"
    result = run(
        "replay", EXAMPLES / "storage.fcp", "--explain", "2025-06-09", "1", "--data", data, status=2
    )
    assert 'where = { "pnode_name" = "EASTERN HUB" }' in result.stderr


COAL = EXAMPLES / "coal_inventory.fcp"


@pytest.mark.parametrize(
    "ledger",
    [
        (
            "Date,Entry,Tons,Price,Heat (Btu/lb)\n2024-01-02,delivery,100,60,\n"
            "2024-01-03,delivery,100,72,12000\n2024-01-04,burn,150,,\n"
        ),
        (
            "Date,Quantity,Price,Heat (MMBtu/ton)\n2024-01-04,-150,,\n"
            "2024-01-03,100,72,24\n2024-01-02,100,60,25\n"
        ),
        (
            "Date,Received,Cost,Heat Btu per lb,Burned\n2024-01-02,100,60,,\n"
            "2024-01-03,100,72,12000,\n2024-01-04,0,,,150\n"
        ),
        (
            "Date,Tons Received,Tons Burned,$/ton,Btu/lb\n"
            "2024-01-02,100,,60,\n2024-01-03,100,,72,12000\n2024-01-04,,150,,\n"
        ),
        (
            "Date,Transaction,Qty,Price,Btu/lb\n2024-01-02,Receipt,100,60,\n"
            "2024-01-03,Receipt,100,72,12000\n2024-01-04,Burn,150,61,\n"
        ),
    ],
    ids=range(5),
)
def test_ledgers(ledger):
    rows = replay(COAL, "2024-01-05", "2024-01-06", "--data", f"stockpile={write('l.csv', ledger)}")
    assert (rows[0]["fuel_cost"], rows[-1]["fuel_cost"]) == ("2.4000", "3.0000")


def test_a_ledgers_unused_column_gets_a_warning():
    write("l.csv", "Date,Quantity,Price,HHV\n2024-01-02,100,60,11500\n")
    result = run("replay", COAL, "--explain", "2024-01-05", "1", "--data", "stockpile=l.csv")
    assert "does not use `HHV`" in result.stderr
    assert "has no burns" in result.stderr


def test_a_ledger_that_burns_too_much_names_its_row():
    write("l.csv", "Date,Quantity,Price\n2024-01-02,100,60\n2024-01-04,-150,\n")
    rows = replay(COAL, "2024-01-05", "2024-01-06", "--data", "stockpile=l.csv", status=1)
    assert (rows[0]["problem"], rows[-1]["no_load"]) == ("", "")
    assert "(l.csv, row 3), but only 100 ton" in rows[-1]["problem"]


def test_eia_923_receipts():
    path = shared("data/coal/eia923_p5_2020_mt_storm.csv")
    policy = write("p.fcp", edited(COAL, "fifo(stockpile)", "weighted_average(stockpile, 31 days)"))
    assert (
        "FUEL_GROUP"
        in run(
            "replay",
            policy,
            "--explain",
            "2020-03-10",
            "1",
            "--data",
            f"stockpile={path}",
            status=2,
        ).stderr
    )
    write("burns.csv", "Month,Tons\n2020-01,1000\n")
    feeds = write(
        "f.toml",
        f"[stockpile]\nfile = '{path}'\nwhere = {{ FUEL_GROUP = 'Coal' }}\nburns = 'burns.csv'",
    )
    with path.open(encoding="utf-8-sig", newline="") as stream:
        lots = [r for r in csv.DictReader(stream) if (r["MONTH"], r["FUEL_GROUP"]) == ("2", "Coal")]
    heats = [float(r["QUANTITY"]) * float(r["Average Heat\nContent"]) for r in lots]
    cents = sum(heat * float(r["FUEL_COST"]) for heat, r in zip(heats, lots, strict=True)) / sum(
        heats
    )
    assert (
        replay(policy, "2020-03-10", "2020-03-10", "--feeds", feeds)[0]["fuel_cost"]
        == f"{cents / 100:.4f}"
    )


def test_a_withheld_cost_is_never_zero():
    data = f"stockpile={shared('data/coal/eia923_p5_2020_unregulated_cost_withheld.csv')}"
    assert (
        "row 2: EIA withholds"
        in run("replay", COAL, "--explain", "2020-03-10", "1", "--data", data, status=2).stderr
    )


def test_explain_goes_down_to_the_file_and_row():
    text = run("replay", DUAL_FUEL, *FEEDS, "--explain", "2027-01-08", "12").stdout
    assert (
        "mean(quotes) is 12.5 $/MMBtu (for 2027-01-08: "
        "quotes.csv, row 2; for 2027-01-08: quotes.csv, row 3)"
    ) in text
    assert "m3 is missing (not posted yet)" in text
    assert (
        "has no hour 3" in run("replay", HENRY_HUB, "--explain", "2024-03-10", "3", status=2).stderr
    )


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (unit(adder("1 $/h", "when: hour == 7")), {("31", "7"), ("01", "7")}),
        (unit(adder("1 $/h", "when: day == 2024-02-01")), {("01", str(h)) for h in range(1, 25)}),
        (
            unit("season cold { months: 2; performance_factor: 1.1 }"),
            {("01", str(h)) for h in range(1, 25)},
        ),
        (
            source("extra", "index", "$/h", "hour")
            + unit(adder("extra", "when: available(extra)")),
            {("31", "5")},
        ),
    ],
    ids=["hour", "day", "season", "hourly source"],
)
def test_hours_that_differ_never_share_an_offer(changes, expected):
    write("x.csv", "Date,Hour,Amount\n2024-01-31,5,1\n")
    data = ("--data", "extra=x.csv") if "source" in changes else ()
    rows = replay(write("p.fcp", changed(changes)), "2024-01-31", "2024-02-01", *data)
    assert {
        (row["day"][-2:], row["hour"]) for row in rows if row["no_load"] != "1860.00"
    } == expected


def test_json_xlsx_and_html_have_the_same_offers_and_keep_text_as_text():
    policy = write(
        "p.fcp", edited(HENRY_HUB, "unit CT1", 'unit "=1+1"', "unit: CT1", 'unit: "=1+1"')
    )
    command = ("replay", policy, "--from", "2024-11-03", "--to", "2024-11-03")
    rows = rows_of(run(*command).stdout)
    assert (len(rows), rows[0]["unit"], rows[0]["no_load"]) == (25, "'=1+1", "1860.00")
    hours = run_json(*command)["hours"]
    assert [(h["utc"], h["offer"]["no_load"]) for h in hours] == [
        (r["utc"], r["no_load"]) for r in rows
    ]
    run(*command, "-o", "o.xlsx")
    sheet = openpyxl.load_workbook("o.xlsx").active
    assert (sheet.max_row, sheet["E2"].value, sheet["E2"].data_type, sheet["I26"].value) == (
        26,
        "=1+1",
        "s",
        1860,
    )
    run(*command, "-o", "o.html")
    assert "gas, backup: 25 hours" in Path("o.html").read_text("utf-8")


def test_a_folder_of_policies_is_the_same_as_each_alone():
    for number in range(30):
        write(f"fleet/{number:02}.fcp", edited(HENRY_HUB, "x0: 310", f"x0: {300 + number}"))
    rows = replay("fleet", "2024-01-01", "2024-03-31")
    assert [(r["policy"], r["no_load"]) for r in rows[::2183]] == [
        (f"{n:02}.fcp", f"{6 * (300 + n)}.00") for n in range(30)
    ]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (("--data", "henry=h.csv"), "Did you mean `henry_hub`?"),
        (("--data", "backup_supply=h.csv"), "has a fixed value"),
        (("--data", "henry_hub=a.csv"), "That goes in a --feeds file, under [henry_hub]."),
        (("--data", "h.csv"), "SOURCE=FILE"),
        (("--feeds", "f.toml"), "`colum` is not a known key. Did you mean `column`?"),
        (("--unit", "CT2"), "No unit is named `CT2`"),
        (("--data", "henry_hub=h.csv", "-o", "h.csv"), "is one of the inputs"),
    ],
)
def test_bad_usage(options, words):
    write("h.csv", "Date,Price\n2024-01-12,3\n")
    write("a.csv", "Date,Price\n1/4/2024,3\n")
    write("f.toml", "[henry_hub]\nfile = 'h.csv'\ncolum = 'Price'")
    assert (
        words
        in run(
            "replay", HENRY_HUB, "--from", "2024-01-14", "--to", "2024-01-14", *options, status=2
        ).stderr
    )


def test_a_feeds_trades_count_for_an_hour_after_their_time():
    markets = "policy { markets: day_ahead, real_time; priced real_time: 09:00, 13:00, 15:00 }\n"
    ice = source("ice", "trades", "$/MMBtu", "day", "same_day: 09:00; counts_for: 60 minutes")
    price = priced_by("first_available(weighted_average(ice), supply)")
    policy = write("p.fcp", changed(markets + ice + price))
    day = ("--from", "2027-01-12", "--to", "2027-01-12", "--market", "real_time")

    def replayed(table):
        result = run("replay", policy, "--data", f"ice={write('ice.csv', table)}", *day)
        rows = rows_of(result.stdout)
        return [rows[hour - 1]["fuel_cost"] for hour in (12, 16, 20)], result.stderr

    trades = ("07:30,1000,9.00", "08:15,1000,4.00", "12:10,1000,5.00", "12:50,3000,7.00")
    timed = "Date,Time,Volume,Price\n" + "".join(f"2027-01-12,{row}\n" for row in trades)
    assert replayed(timed)[0] == ["4.0000", "6.5000", "6.0000"]
    costs, said = replayed("Date,Volume,Price\n2027-01-12,1000,4.00\n")
    assert costs == ["4.0000"] * 3
    assert "a row with no time of day" in said
