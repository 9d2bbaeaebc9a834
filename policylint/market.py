"""Market constants, each with its source. "M15" is PJM Manual 15, revision 47."""

from datetime import time, timedelta
from fractions import Fraction

# The day-ahead deadline was set at 10:30 in 2016 and may now be later, so a policy can move it.
DAY_AHEAD_PRICED = time(10, 30)
DAY_AHEAD_LATEST = time(11, 0)
REBID_PRICED = time(14, 15)
REAL_TIME_NOTICE = timedelta(minutes=65)
LAST_REAL_TIME_UPDATE = time(21, 55)  # that long before hour ending 24 starts
LAST_HOUR_OF_GAS_DAY = 10  # M15 2.2.1.3: the next gas day is hours ending 11 through 24

ADDER_SHARE = Fraction(1, 10)  # M15 2.9
ADDER_CAP = Fraction(100)  # M15 2.9, $/MWh
ADDER_CEILING = Fraction(2000)  # M15 2.9, $/MWh
OFFER_POINTS = 10  # M15 1.7.1
BREAK_STEP = Fraction(1, 10)  # MMU guide 4.2.2, MW
VERIFIED_ABOVE = Fraction(1000)  # PJM offer verification, $/MWh

REGULATION_MARGIN = Fraction(12)  # M15 2.8, $/MWh
REGULATION_HEAT_LOSS = Fraction(35, 10_000)  # M15 2.8
PUMPING_HOURS = 168  # M15 7.2
STORAGE_LOSS_HOURS = 168  # M15 11.8
MAINTENANCE_PERIODS = (10, 20)  # M15 2.6.4, years
OZONE_SEASON = (5, 9)  # 81 FR 74504: May to September
ON_PEAK_HOURS = range(8, 24)  # hours ending, on weekdays that are not NERC holidays

# M15 3.4, 4.4 and 5.4: the default soak time, as a share of the minimum run time.
SOAK_SHARE = {"hot": Fraction("0.43"), "intermediate": Fraction("0.61"), "cold": Fraction("0.73")}
