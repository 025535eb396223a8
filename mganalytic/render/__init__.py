"""Text, LaTeX, Markdown, CSV and JSON."""
