"""Help with writing a policy, as plain functions that work on a file in the middle of an edit."""
