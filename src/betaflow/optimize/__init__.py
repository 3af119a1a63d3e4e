"""Optimisers, which meet a structure only as a callable."""
