"""Updates, schedules and figures that vary. Heat input is 10 MMBtu/MWh, so sums are easy."""

import re
from datetime import date

import pytest

import policylint
from tests.support import changed, given, heat, offer_of, run, source, unit, write

FLAT = heat(0, 10, 100)
OIL = "fuel oil { type: oil; basis: replacement; method m { price: supply } }\n"
UPDATED = (
    "policy { markets: day_ahead, rebid, real_time }\n"
    + source(
        "spot", "index", "$/MMBtu", posted="day_before: 10:00, 14:00; posted same_day: 08:00, 12:00"
    )
    + source("fee", "index", "$/MMBtu", posted="day_before: 09:00; posted same_day: 07:00")
    + source("cut", "notice", "yes_no", posted="day_before: 09:00; posted same_day: 07:00")
    + """fuel gas {
      unavailable_when: cut
      method m { price: spot }
      update daily { at: 08:30, 12:30; when: abs(commodity - previous) >= 1 $/MMBtu }
      cost fee { kind: fee; amount: first_available(fee, 0 $/MMBtu) }
    }
    example { given { } }
    """
)


def in_real_time(hour, **values):
    lines = {key.replace("_at_", " ").replace("_", ":"): v for key, v in values.items()}
    lines = {key: v if v in ("yes", "no") else f"{v} $/MMBtu" for key, v in lines.items()}
    policy = policylint.loads(changed(UPDATED))
    return policylint.price(
        policy, "CT1", date(2027, 1, 12), hour, lines, market="real_time"
    ).fuel_cost


def test_each_update_weighs_the_price_that_the_last_one_left():
    spots = {"spot_at_10_00": 2, "spot_at_14_00": 3, "spot_at_08_00": "3.6", "spot_at_12_00": "4.2"}
    assert [float(in_real_time(hour, **spots)) for hour in (11, 14, 15)] == [3, 3, 4.2]


def test_other_sources_keep_their_earlier_reading():
    assert in_real_time(15, spot_at_10_00=2, spot_at_12_00=5, fee_at_09_00=1, fee_at_07_00=9) == 6


def test_an_example_may_give_the_price_in_force():
    assert in_real_time(15, previous=4, spot_at_08_00=2, spot_at_12_00="2.5") == 2
    assert in_real_time(15, previous_at_12_30=3, spot_at_08_00=1, spot_at_12_00="2.5") == 3
    assert in_real_time(15, previous=4) == 4


def test_availability_follows_the_day_and_a_fuel_that_comes_back_is_priced():
    assert in_real_time(15, cut_at_09_00="yes", cut_at_07_00="no", spot_at_12_00=5) == 5
    with pytest.raises(policylint.UnpricedError, match="No fuel is available"):
        in_real_time(15, cut_at_07_00="yes", spot_at_10_00=5)


def test_schedules_are_compared_at_the_smaller_maximum():
    # At 60 MW gas costs 700 x 3 = 2,100 and oil 6 x 360 = 2,160. At 100 MW oil would win.
    oil = f"schedule oil {{ eco_max: 60 MW; offer {{ points: 60 MW }}; {heat(0, 1, 300)} }}"
    assert offer_of(OIL + unit("fuels: gas, oil", FLAT, oil)).fuel == "gas"
    assert offer_of(OIL + unit("fuels: gas, oil", FLAT, oil.replace("300", "280"))).fuel == "oil"


def test_a_heat_correction_spares_starts():
    offer = offer_of(
        unit(FLAT, "performance_factor: 1.1; heat_correction: 1.2; start hot { heat: 100 MMBtu }")
    )
    assert (offer.no_load, offer.curve[0][1], offer.starts["hot"]) == ("396.00", "39.60", "330.00")


def test_the_adder_goes_on_the_listed_parts():
    offer = offer_of(
        "policy { ten_percent_adder: no_load }\n" + unit(FLAT, "start hot { heat: 100 MMBtu }")
    )
    assert (offer.no_load, offer.curve[0][1], offer.starts["hot"]) == ("330.00", "30.00", "300.00")


def test_a_line_for_one_co_fired_fuel_goes_by_its_share():
    fired = "fuels: gas, oil; co_firing { share gas: 75%; share oil: 25% }"
    line = "operating w { kind: water; fuels: oil; amount: 2 $/MMBtu }"
    assert offer_of(OIL + unit(fired, FLAT, line)).curve[0][1] == "42.50"


def test_a_start_adder_follows_its_start_up_fuel():
    starts = "start hot { heat: 0 MMBtu }; start cold { heat: 0 MMBtu; startup_fuel oil: 10 MMBtu }"
    line = "maintenance m { kind: repair; fuels: oil; amount: 500 $/start }"
    assert offer_of(OIL + unit(FLAT, starts, line)).starts == {"hot": "0.00", "cold": "560.00"}


def test_figures_that_disagree_in_an_hour_leave_it_without_an_offer():
    text = (
        source("top", "measurement", "MW")
        + unit("eco_max: top")
        + given("hub: 3 $/MMBtu", "top: 90 MW")
    )
    said = run("run", write("p.fcp", changed(text)), status=1).stdout
    assert "The offer ends at 100 MW, but `eco_max` is 90 MW." in said


def test_fill_writes_each_schedule():
    text = changed(OIL + unit("fuels: gas, oil", FLAT, "schedule oil { performance_factor: 1.5 }"))
    path = write("p.fcp", re.sub(r"expect {[^}]*}", "", text))
    run("run", path, "--fill")
    (example,) = policylint.load(path).examples
    assert [(each.name, str(each.no_load)) for each in example.expects] == [
        ("gas", "300.00 $/h"),
        ("oil", "900.00 $/h"),
    ]
