"""Word, PDF and text documents as passages, clauses and figures. Nothing in one is run."""
