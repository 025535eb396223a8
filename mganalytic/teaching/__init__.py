"""This package serves a class: it exports the lessons, and builds a game to watch in a browser."""
