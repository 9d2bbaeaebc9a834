"""Questions about every market, hour, price and missing value: a proof, or a witness."""
