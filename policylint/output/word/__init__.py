"""The policy as a Word document for filing."""
