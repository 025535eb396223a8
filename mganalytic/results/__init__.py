"""What the public functions return, with its notes and its measured accuracy."""
