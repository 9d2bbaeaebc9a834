"""The limits that rules hold a policy to, each with its source. "M15" is Manual 15, revision 47."""

from datetime import time
from fractions import Fraction

YEAR = 365  # days
LONGEST_MAINTENANCE_PERIOD = 20 * YEAR  # M15 2.6.4
REVIEW_DAYS = 40  # M15 2.2.2
LONGEST_FACTOR_YEARS = 5  # M15 2.1.2
MATURE_YEARS = 10  # M15 2.6.7
HOURS_IN_YEAR = 8_784
SOAKING = ("combined_cycle", "steam", "nuclear")  # M15 2.4.1
LAST_REAL_TIME_UPDATE = time(21, 55)  # that long before hour ending 24 starts
BREAK_STEP = Fraction(1, 10)  # MMU guide 4.2.2, MW
VERIFIED_ABOVE = Fraction(1000)  # PJM offer verification, $/MWh
REGULATION_MARGIN = Fraction(12)  # M15 2.8, $/MWh
REGULATION_HEAT_LOSS = Fraction(35, 10_000)  # M15 2.8
PUMPING_HOURS = 168  # M15 7.2
OZONE_SEASON = (5, 9)  # 81 FR 74504: May to September
# M15 3.4, 4.4 and 5.4: the default soak time, as a share of the minimum run time.
SOAK_SHARE = {"hot": Fraction("0.43"), "intermediate": Fraction("0.61"), "cold": Fraction("0.73")}
