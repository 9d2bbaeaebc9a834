"""Exact numbers, units, and the market's clock and calendar. Nothing here knows of policies."""
