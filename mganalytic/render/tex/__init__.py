"""This package reads our own LaTeX back, measures it, and breaks it to fit the page."""
