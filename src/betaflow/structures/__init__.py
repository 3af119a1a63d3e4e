"""Mechanics, with no probability."""
