"""Reliability-constrained Bayesian optimisation of a prestressed tie beam."""
