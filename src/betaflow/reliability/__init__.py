"""Probability, with no mechanics. A limit state g is a callable, and g < 0 is failure."""
