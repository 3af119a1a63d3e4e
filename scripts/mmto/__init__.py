"""Multi-material topology optimisation with hybrid reliability."""
