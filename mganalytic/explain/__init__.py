"""The words, laid out as `theory` is; with the `labels`, `glossary` and `shared_steps`."""
