"""An open estimate of opportunity cost adders (Manual 15, 12.7)."""
