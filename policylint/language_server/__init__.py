"""`policylint server`: the editing functions, spoken in the Language Server Protocol."""
