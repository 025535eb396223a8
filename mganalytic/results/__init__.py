"""What the public functions return. A `result` wraps an `answer`, for `display` or as `rows`."""
