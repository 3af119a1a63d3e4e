"""Risk-aware buckling design of a functionally graded porous beam."""
