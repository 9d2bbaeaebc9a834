"""From syntax to the model: names, types, and checks between fields."""
