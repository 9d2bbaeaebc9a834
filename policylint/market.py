"""Market constants, each with its source. "M15" is PJM Manual 15, revision 47."""

from datetime import time, timedelta
from fractions import Fraction

# The day-ahead deadline was set at 10:30 in 2016 and may now be later, so a policy can move it.
DAY_AHEAD_PRICED = time(10, 30)
DAY_AHEAD_LATEST = time(11, 0)
REBID_PRICED = time(14, 15)
REAL_TIME_NOTICE = timedelta(minutes=65)
LAST_HOUR_OF_GAS_DAY = 10  # M15 2.2.1.3: the next gas day is hours ending 11 through 24

ADDER_SHARE = Fraction(1, 10)  # M15 2.9
ADDER_CAP = Fraction(100)  # M15 2.9, $/MWh
ADDER_CEILING = Fraction(2000)  # M15 2.9, $/MWh
OFFER_POINTS = 10  # M15 1.7.1

STORAGE_LOSS_HOURS = 168  # M15 11.8
MAINTENANCE_PERIODS = (10, 20)  # M15 2.6.4, years
ON_PEAK_HOURS = range(8, 24)  # hours ending, on weekdays that are not NERC holidays
