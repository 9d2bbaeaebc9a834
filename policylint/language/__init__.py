"""From text to a Policy: parsing, units, models and type checking."""
