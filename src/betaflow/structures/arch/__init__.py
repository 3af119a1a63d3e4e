"""A half-sine arch of rectangular section that may snap through. Any consistent units."""
