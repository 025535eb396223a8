"""This package turns results into text, LaTeX, Markdown, HTML, CSV and JSON."""
