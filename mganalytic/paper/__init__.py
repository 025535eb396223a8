"""The `tables`, `figures` and `experiments`; the `audit` of `published` against `derived`."""
