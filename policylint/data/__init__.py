"""From users' tables to dated series."""
