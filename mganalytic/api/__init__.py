"""The public functions, a module for each. The `quantities` read `options` and get `answers`."""
