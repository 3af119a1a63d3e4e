"""Surrogate models, which know nothing of what they stand in for."""
