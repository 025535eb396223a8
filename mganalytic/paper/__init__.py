"""This package has the paper by number: its equations, tables and figures, and our audit of it."""
