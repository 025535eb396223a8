"""For a class: the `lessons` as notebooks, and the `explorer`, a game to watch in a browser."""
