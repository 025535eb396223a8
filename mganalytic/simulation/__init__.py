"""Games played agent by agent. Nothing here imports the theory that it judges."""
