"""Building the Python wheels, and trying them."""
