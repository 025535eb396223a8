"""What needs both the theory and the simulator, and so stands above them."""
