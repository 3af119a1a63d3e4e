"""Bayesian optimisation: minimise E[f(x, ξ)] while each P[gᵢ(x, ξ) ≤ 0] meets its target."""
