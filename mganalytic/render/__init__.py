"""Output: the `base` of all results, `text`, `formula`, `table`, `explanation`, `plot`, `files`."""
