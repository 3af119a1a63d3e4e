"""Snap-through of an arch under a load that varies in space and time."""
