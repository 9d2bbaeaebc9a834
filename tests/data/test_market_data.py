"""Feeds as a policy's sources: when each row is known, and what is doubted."""

from datetime import UTC, date, datetime, timedelta
from fractions import Fraction

import pytest

import policylint
from policylint.data.feeds import read_feeds
from policylint.data.market_data import Library, MarketData
from policylint.data.observations import Wanted
from policylint.data.plausibility import Priced, doubts, scale_doubts, usual_price
from policylint.quantities.units import measure
from tests.data.support import WANTED, feed_of, lines, observed, refusal
from tests.support import changed, priced_by, source, write

DAY = date(2027, 1, 11)  # A Monday.
INDEX = source("x", "index", "$/MMBtu")
STOCK = 'source x { kind: inventory; measured_in: $/ton; record: "R" }'


def read(block, text, **settings):
    policy = policylint.loads(changed(block))
    (own,) = (s for s in policy.sources if s.name == "x")
    return Library({"x": feed_of(lines(text), **settings)}, DAY, DAY).read(policy, own)


@pytest.mark.parametrize(
    ("posted", "traded", "time", "known"),
    [
        ("day_before: 09:00", "", "", "10 14:00"),
        ("day_before: 09:00", "2027-01-08", "", "08 14:00"),
        ("day_before: 09:00", "2027-01-12", "", "12 14:00"),
        ("day_before: 09:00", "", "08:00", "10 14:00"),
        ("day_before: 09:00", "", "09:30", "10 14:30"),
        ("day_before: 09:00", "", "09:30 CST", "10 15:30"),
        ("day_before: 09:00", "2027-01-08", "09:30", "08 14:30"),
        ("day_before: 09:00; trades_on: business_days", "2027-01-07", "", "08 14:00"),
        ("day_before: 09:00; trades_on: business_days", "2027-01-10", "", "10 14:00"),
        ("same_day: 09:00, 12:00, 15:00", "", "", "11 20:00"),
        ("same_day: 09:00, 12:00, 15:00", "", "12:00", "11 17:00"),
        ("same_day: 09:00, 12:00, 15:00", "", "12:01", "11 20:00"),
        ("same_day: 09:00, 12:00, 15:00", "2027-01-08", "", "11 20:00"),
        ("same_day: 09:00, 12:00, 15:00", "2027-01-12", "", "12 20:00"),
    ],
)
def test_when_a_row_is_known_in_utc(posted, traded, time, known):
    text = f"Date,Traded,Time,Price / {DAY},{traded},{time},4"
    block = source("x", "index", "$/MMBtu", posted=posted)
    history, warnings = read(block, text, date="Date", traded="Traded", time="Time")
    (post,) = history.posts[DAY]
    assert f"{post.known_at:%d %H:%M}" == known
    first = {"same": "11 14:00", "day_": "08 14:00" if "trades_on" in posted else "10 14:00"}
    is_late = known > first[posted[:4]]
    counts = [history.late_rows_known(post.known_at - timedelta(minutes=n)) for n in (1, 0)]
    assert counts == [0, 1 if is_late else 0]
    assert bool(warnings) == (posted.startswith("same") and traded == "2027-01-08")


def test_quotes_are_in_the_order_in_which_they_came():
    text = f"Date,Time,Price / {DAY},08:30,5 / {DAY},08:00,4"
    history, _ = read(source("x", "quotes", "$/MMBtu"), text)
    assert [(post.value, post.origin[-5:]) for post in history.posts[DAY]] == [
        (4, "row 3"),
        (5, "row 2"),
    ]
    assert (history.place, history.late_rows_known(datetime.max.replace(tzinfo=UTC))) == (
        "t.csv",
        0,
    )


def test_a_time_is_found_by_itself_only_for_several_readings():
    text = f"Date,Time,Price / {DAY},10:00,4"
    for posted, hour in (("same_day: 09:00", 14), ("same_day: 09:00, 12:00, 15:00", 17)):
        history, _ = read(source("x", "index", "$/MMBtu", posted=posted), text)
        assert history.posts[DAY][0].known_at.hour == hour


def test_a_source_may_have_no_values():
    history, warnings = read(INDEX, f"Date,Price / {DAY},")
    assert (history.periods, history.place) == ([], "")
    assert warnings == ["The data for x has no values, so it is always missing."]
    notice = source("x", "notice", "yes_no").replace("record:", "when_absent: no; record:")
    assert read(notice, "Date,Notice")[1] == []


VALID = INDEX.replace("record:", "valid: 1 $/MMBtu, 9 $/MMBtu; record:")


def test_values_that_are_not_valid_are_taken_out_and_those_of_the_period_come_first():
    text = "Date,Price / 2027-01-09,4 / 2027-01-10,10 / 2027-01-11,11 / 2027-01-12,12"
    history, warnings = read(VALID, text)
    assert history.periods == [date(2027, 1, 9)]
    assert [warning[:16] for warning in warnings] == ["x for 2027-01-11", "x for 2027-01-10"]
    assert warnings[0].endswith("outside 1 $/MMBtu to 9 $/MMBtu, so it counts as never posted.")


@pytest.mark.parametrize(("count", "last"), [(50, "never posted."), (52, "2 more values that")])
def test_only_fifty_values_that_are_not_valid_are_listed(count, last):
    rows = "".join(f" / {DAY - timedelta(n + 1)},10" for n in range(count))
    warnings = read(VALID, f"Date,Price / {DAY},4{rows}")[1]
    assert len(warnings) == min(count, 51)
    assert last in warnings[-1]


@pytest.mark.parametrize(
    ("block", "key"), [(INDEX, "quantity"), (INDEX, "volume"), (STOCK, "hour"), (STOCK, "volume")]
)
def test_a_key_for_another_kind_of_source_is_refused(block, key):
    assert f"takes no `{key}`" in refusal(read, block, "A,B / 1,2", **{key: "B"})


@pytest.mark.parametrize(
    ("text", "settings"),
    [
        (f"Date,Price,Size / {DAY},4,70", {"volume": "Size"}),
        (f"Date,Price ($/MMBtu),Volume / {DAY},4,70", {}),
        (f"Date,Price,Volume,Own / {DAY},9,5,yes / {DAY},4,70,no", {"affiliated": "Own"}),
    ],
)
def test_trades_are_read_with_their_volumes(text, settings):
    history, _ = read(source("x", "trades", "$/MMBtu"), text, **settings)
    assert [(post.value, post.volume) for post in history.posts[DAY]] == [(4, 70)]


def test_a_ledger_with_no_burns_is_doubted():
    text = "Date,Tons,Price / 2027-01-04,800,50"
    assert "has no burns" in read(STOCK, text)[1][0]
    assert read(STOCK, f"{text} / 2027-01-05,-9,")[1] == []


def test_an_examples_value_is_the_size_to_expect():
    assert "100 or 1,000 times" in read(INDEX, f"Date,Price / {DAY},400")[1][0]
    assert read(INDEX + "example { given { x: 400 $/MMBtu } }", f"Date,Price / {DAY},400")[1] == []


def test_a_source_without_data_and_data_without_a_use():
    fixed = 'source y { kind: contract; value: 1 $/MMBtu; record: "R" }\n'
    policy = policylint.loads(
        changed(INDEX + fixed + source("z", "index", "$/MMBtu") + priced_by("x + y"))
    )
    x = next(s for s in policy.sources if s.name == "x")
    data = MarketData(policy, Library({}, DAY, DAY))
    assert [w for w in data.warnings if w[1] == " "] == ["x has no data, so it is always missing."]
    assert (data.inventory(x), data.posted(x).periods) == (None, [])
    feed = feed_of(lines(f"Date,Price / {DAY},4"))
    assert MarketData(policy, Library({"x": feed}, DAY, DAY)).posted(x).periods == [DAY]
    assert "y has a fixed value" in refusal(MarketData, policy, Library({"y": feed}, DAY, DAY))


def test_paths_are_relative_to_the_feeds_file_and_data_wins():
    path = write(
        "in/f.toml", "Gas = 'a.csv'\noil = 'o.csv'\n[pile]\nfile = ['x\\b.csv']\nburns = 'c.csv'"
    )
    feeds = read_feeds(path, ["OIL=p.csv", "oil=q.csv"])
    assert {name: [file.as_posix() for file in feed.files] for name, feed in feeds.items()} == {
        "gas": ["in/a.csv"],
        "oil": ["p.csv", "q.csv"],
        "pile": ["in/x/b.csv", "in/c.csv"],
    }


@pytest.mark.parametrize(
    ("text", "data", "words"),
    [
        ("a = 'x'\nA = 'y'", [], "two feeds for `A`"),
        ("a.file = ''", [], "a file's name"),
        ('a.file = "x\\u0000"', [], "a file's name"),
        ("a.file = ['x', 3]", [], "a file's name"),
        ("a = { file = 'x', unit = 'furlong' }", [], "furlong"),
        ("a = { file = 'x', unit = 'MMBtx' }", [], "Did you mean `MMBtu`"),
        ("a = { file = 'x', zone = 'Mars' }", [], "must be a time zone"),
        ("", ["=x.csv"], "takes SOURCE=FILE"),
        ("", ["x.csv"], "takes SOURCE=FILE"),
    ],
)
def test_feeds_that_cannot_be_used(text, data, words):
    assert words in refusal(read_feeds, write("f.toml", text), data)


def doubted(days, first, last, wanted=WANTED, prices=None):
    """Days count from the first of January, which is 1."""

    def day(number):
        return date(2026, 12, 31) + timedelta(number)

    prices = prices or [4] * len(days)
    rows = "".join(f"{day(n)},{price}\n" for n, price in zip(days, prices, strict=True))
    found = observed(f"Date,Price\n{rows}", wanted)
    return " ".join(doubts(found, wanted, wanted.measure, (day(first), day(last))))


@pytest.mark.parametrize(
    ("days", "period", "words"),
    [
        ((8, 9), (1, 16), ""),
        ((9, 10), (1, 16), "begins only on 2027-01-09"),
        ((3, 4), (1, 3), ""),
        ((3, 4), (1, 2), "begins only on 2027-01-03"),
        ((1, 2), (1, 10), "ends on 2027-01-02"),
        ((1, 2, 3, 10), (1, 10), ""),
        ((1, 2, 3, 11), (1, 11), "1 gap of over 7 days"),
        ((1, 2, 3, 20), (1, 10), ""),
        ((1, 2, 3, 20), (20, 20), ""),
        ((1, 2, 3, 12, 13, 25, 26), (1, 26), "longest is between 2027-01-13 and 2027-01-25"),
        ((1, 7, 13), (1, 13), ""),
        ((1, 8), (1, 8), ""),
        ((1, 8, 15), (1, 15), "looks weekly"),
        ((1, 29, 57), (1, 1), "looks monthly"),
    ],
    ids=str,
)
def test_a_daily_price_is_stale_after_a_week(days, period, words):
    warning = doubted(days, *period)
    assert words in warning if words else not warning


def test_other_periods_have_their_own_steps():
    weekly, monthly = WANTED._replace(covers="week"), WANTED._replace(covers="month")
    hourly = Wanted("lmp", measure("$/MWh"), "hour")
    assert doubted((1, 8, 15), 1, 15, weekly) == doubted((1, 32, 60), 1, 60, monthly) == ""
    assert "looks monthly" in doubted((1, 29, 57), 1, 1, weekly)
    assert "looks daily" in doubted((1, 2, 3), 1, 3, hourly)
    assert "looks weekly" in doubted((1, 8, 15), 1, 1, hourly)
    assert "looks" not in doubted((1, 2), 1, 2, hourly)


def test_quotes_need_only_something_in_the_periods_months():
    quotes = WANTED._replace(kind="quotes")
    assert doubted((1,), 20, 25, quotes) == doubted((25, 60, 95), 20, 25, quotes) == ""
    assert "has nothing for these days" in doubted((0, 26), 20, 25, quotes)


def test_only_a_run_of_equal_prices_in_a_lively_index_is_doubted():
    def flat(equal, moving, wanted=WANTED, first=1):
        prices = [4] * equal + [5 + n / 100 for n in range(moving)]
        return doubted(range(1, len(prices) + 1), first, len(prices), wanted, prices)

    assert flat(10, 10) == "hub may be stale: 10 rows are equal, from t.csv, row 2."
    assert flat(9, 10) == flat(10, 9) == flat(12, 10) == flat(10, 10, first=2) == ""
    assert flat(10, 10, WANTED._replace(kind="quotes")) == ""


def test_an_odd_price_counts_from_a_week_before_the_period_to_its_end():
    days, prices = range(1, 6), (900, 4, 4, 4, 4)
    assert "100 times off" in doubted(days, 8, 8, prices=prices)
    assert doubted(days, 9, 9, prices=prices) == doubted(days, 1, 4, prices=prices[::-1]) == ""
    assert "100 times off" in doubted(days, 1, 5, prices=prices[::-1])


@pytest.mark.parametrize(
    ("prices", "usual", "words"),
    [
        ((119,), 4, ""),
        ((120,), 4, "typically 120"),
        ((-120,), -4, "typically 120"),
        ((1,), 29, ""),
        ((1,), 30, "typically 1 "),
        ((120,), None, ""),
        ((0, 0, 9), 4, ""),
        ((4, 120), 4, ""),
        ((-900, 4, 4), 4, "The first is -900"),
        ((4, 4, 199, "0.09"), 4, ""),
        ((4, 4, 200), 4, "The first is 200"),
        ((4, 4, "0.08"), 4, "The first is 0.08"),
        ((900, 900, -9999), None, "The first is -9,999"),
        ((4, 4, 0), 4, "zero in 1 row"),
        ((4, 4, 0), None, ""),
    ],
    ids=str,
)
def test_prices_of_an_unlikely_size(prices, usual, words):
    rows = [Priced(Fraction(price), "here") for price in prices]
    warning = " ".join(scale_doubts("x", WANTED.measure, rows, rows, usual and Fraction(usual)))
    assert words in warning if words else not warning


def test_an_hourly_price_may_swing():
    rows = [Priced(Fraction(price), "here") for price in (20, 20, 3000)]
    assert list(scale_doubts("x", measure("$/MWh"), rows, rows, None, may_swing=True)) == []


def test_the_size_that_a_price_should_have():
    ton, gallon = measure("$/ton"), measure("$/gal")
    assert usual_price(ton, [], True, is_stock=True) * 2000 == 80
    assert usual_price(gallon, [], True, is_stock=True) == 2
    assert usual_price(gallon, [Fraction(7)], True) == 7
    assert usual_price(ton, [], True) is usual_price(gallon, [], False) is None


def test_an_examples_lot_is_the_size_to_expect_of_a_ledger():
    text = "Date,Tons,Price / 2027-01-04,800,9000 / 2027-01-05,-9,"
    example = "\nexample { given { x { delivery 2027-01-04: 1 ton, 60 $/ton } } }"
    assert read(STOCK, text)[1] == []
    assert "against 60 $/ton expected" in read(STOCK + example, text)[1][0]


def test_a_package_that_is_not_valid_is_named_once_by_its_first_day():
    text = f"From,To,Price / 2027-01-09,2027-01-10,10 / {DAY},{DAY},4"
    assert [warning[:16] for warning in read(VALID, text, through="To")[1]] == ["x for 2027-01-09"]


def test_a_row_that_is_traded_on_its_own_day_is_no_hindsight():
    block = source("x", "index", "$/MMBtu", posted="same_day: 09:00")
    assert read(block, f"Date,Traded,Price / {DAY},{DAY},4", date="Date", traded="Traded")[1] == []


def test_the_typical_price_goes_by_size_and_not_by_sign():
    rows = [Priced(Fraction(price), "here") for price in (-500, -400, -4, 3, 4)]
    assert "typically" not in " ".join(scale_doubts("x", WANTED.measure, rows, [], Fraction(4)))
    rows = [Priced(Fraction(price), "here") for price in (-500, -400, 4, 300, 400)]
    assert "typically 400" in " ".join(scale_doubts("x", WANTED.measure, rows, [], Fraction(4)))


def test_a_time_is_on_the_day_of_trading_for_several_readings_too():
    block = source("x", "index", "$/MMBtu", posted="same_day: 09:00, 15:00")
    text = f"Date,Traded,Time,Price / {DAY},2027-01-12,10:00,4"
    history, _ = read(block, text, date="Date", traded="Traded")
    assert history.posts[DAY][0].known_at == datetime(2027, 1, 12, 15, tzinfo=UTC)


def test_one_row_that_is_traded_early_is_enough_to_doubt():
    block = source("x", "index", "$/MMBtu", posted="same_day: 09:00")
    text = f"Date,Traded,Price / 2027-01-10,2027-01-10,4 / {DAY},2027-01-10,4"
    assert "Check for hindsight" in read(block, text, date="Date", traded="Traded")[1][0]


def test_a_value_that_counts_for_a_while_needs_its_time():
    block = source("x", "index", "$/MMBtu", posted="same_day: 09:00; counts_for: 60 minutes")
    assert read(block, f"Date,Time,Price / {DAY},08:30,4")[1] == []
    (warning,) = read(block, f"Date,Time,Price / 2027-01-10,08:30,4 / {DAY},,4")[1]
    assert "such as t.csv, row 3, counts all day" in warning


def test_a_stock_that_prices_any_fuel_is_expected_to_cost_as_coal_does():
    fuel = """
        fuel coal { type: coal; basis: inventory; method only { price: fifo(x) / 25 MMBtu/ton } }
    """
    text = "Date,Tons,Price / 2027-01-04,800,9000 / 2027-01-05,-9,"
    assert "against 80 $/ton expected" in read(STOCK + fuel, text)[1][0]


def test_a_ledger_is_its_sources_inventory():
    policy = policylint.loads(changed(STOCK))
    x = next(s for s in policy.sources if s.name == "x")
    feed = feed_of(lines("Date,Tons,Price / 2027-01-04,800,50"))
    stock = MarketData(policy, Library({"x": feed}, DAY, DAY)).inventory(x)
    assert [entry.quantity for entry in stock.entries] == [800 * 2000]
