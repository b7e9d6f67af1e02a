"""The columns of a list of people, and how their cells are read."""
