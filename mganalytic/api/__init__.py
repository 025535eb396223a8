"""The public functions: they read their arguments, look up the catalogue, and return."""
