"""The rules of the game, and the mean dynamics that follow from them."""
