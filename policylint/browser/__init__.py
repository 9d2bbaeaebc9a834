"""`policylint edit`: the editing functions, as a page in the user's browser."""
