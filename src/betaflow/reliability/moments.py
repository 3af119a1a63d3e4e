"""Second- and fourth-moment reliability by first-order perturbation, for any limit state.

The variables are independent and lie along the last axis. Leading axes are a batch of problems, and the
limit state is called with one more axis in front of them.
"""

from dataclasses import dataclass

import numpy as np

from betaflow.arrays import Array, Function, Values
from betaflow.reliability.differences import value_and_gradient

# The fourth-moment index is a first-order correction for skewness, so it needs that to be small.
MAX_SKEWNESS = 1.0


@dataclass(frozen=True)
class Moments:
    """Mean, standard deviation, skewness α₃ = μ₃/σ³ and kurtosis α₄ = μ₄/σ⁴."""

    mean: Array
    std: Array
    skewness: Array
    kurtosis: Array


@dataclass(frozen=True)
class MomentIndices:
    """The limit state's moments and indices. Where `valid` is false, `beta_fm` must not be relied on."""

    moments: Moments
    beta_sm: Array
    beta_fm: Array
    valid: Array


@dataclass(frozen=True)
class Sensitivities:
    """∂β_FM/∂μᵢ and ∂β_FM/∂σᵢ, each with the other and with the variable's α₃ and α₄ held fixed."""

    beta: Array
    beta_to_mean: Array
    beta_to_std: Array

    @property
    def log_density(self) -> Array:
        """log φ(β), where φ(β) = ∂R/∂β."""
        return -(self.beta**2 + np.log(2 * np.pi)) / 2

    @property
    def to_mean(self) -> Array:
        """∂R/∂μᵢ."""
        return np.exp(self.log_density)[..., None] * self.beta_to_mean

    @property
    def to_std(self) -> Array:
        """∂R/∂σᵢ."""
        return np.exp(self.log_density)[..., None] * self.beta_to_std


def fourth_moment_index(beta_sm: Values, skewness: Values, kurtosis: Values) -> Array:
    """β_FM = (3 (3α₄ + 1) β_SM + 5α₃ (β_SM² − 1)) / √(9 (3α₄ + 1)² − 5α₃² (13α₄ + 11)); R = Φ(β_FM)."""
    k = 3 * (3 * kurtosis + 1)
    with np.errstate(invalid="ignore"):
        scale = np.sqrt(k**2 - 5 * skewness**2 * (13 * kurtosis + 11))
        return np.where(np.isinf(beta_sm), beta_sm, (k * beta_sm + 5 * skewness * (beta_sm**2 - 1)) / scale)


def in_valid_range(beta_sm: Values, skewness: Values, kurtosis: Values) -> Array:
    """Whether the skewness is small, such a distribution exists, and β_FM still rises with β_SM."""
    with np.errstate(invalid="ignore"):
        rising = 3 * (3 * kurtosis + 1) + 10 * skewness * beta_sm > 0
    return np.asarray(rising & (np.abs(skewness) <= MAX_SKEWNESS) & (kurtosis >= skewness**2 + 1))


def moment_indices(limit_state: Function, variables: Moments) -> MomentIndices:
    """β_SM = μ/σ and β_FM from the limit state, linearised at the means."""
    value, gradient = value_and_gradient(limit_state, variables.mean, _steps(variables, 1e-4))
    moments, _ = _linear_moments(value, gradient, variables)
    with np.errstate(divide="ignore", invalid="ignore"):
        standardised = (moments.mean / moments.std, moments.skewness, moments.kurtosis)
    return MomentIndices(
        moments, standardised[0], fourth_moment_index(*standardised), in_valid_range(*standardised)
    )


def sensitivities(limit_state: Function, variables: Moments) -> Sensitivities:
    """Total derivatives of β_FM. A mean moves the value of g and, through its curvature, the slopes too."""
    steps = _steps(variables, 2e-3)  # longer, as they are differenced twice
    value, gradient = value_and_gradient(limit_state, variables.mean, steps)
    g, shares = _linear_moments(value, gradient, variables)
    beta_sm, a3, a4 = g.mean / g.std, g.skewness, g.kurtosis
    beta = fourth_moment_index(beta_sm, a3, a4)

    k = 3 * (3 * a4 + 1)
    scale = np.sqrt(k**2 - 5 * a3**2 * (13 * a4 + 11))
    by_beta_sm = (k + 10 * a3 * beta_sm) / scale
    by_a3 = 5 * (beta_sm**2 - 1) / scale + beta * 5 * a3 * (13 * a4 + 11) / scale**2
    by_a4 = 9 * beta_sm / scale - beta * (18 * k - 65 * a3**2) / (2 * scale**2)

    # The derivative by each term tᵢ = Gᵢ σᵢ, which is all that the last three moments depend on.
    by_term = (
        -(by_beta_sm * beta_sm)[..., None] * shares
        + 3 * by_a3[..., None] * (shares**2 * variables.skewness - a3[..., None] * shares)
        + 4 * by_a4[..., None] * (shares**3 * (variables.kurtosis - 3) - (a4 - 3)[..., None] * shares)
    ) / g.std[..., None]

    # The Hessian of g times ∂β/∂G, as a difference of gradients along that direction.
    direction = by_term * variables.std
    reach = np.maximum(np.abs(direction / steps).max(axis=-1, keepdims=True), np.finfo(float).tiny)
    _, ahead = value_and_gradient(limit_state, variables.mean + direction / reach, steps)
    _, behind = value_and_gradient(limit_state, variables.mean - direction / reach, steps)
    to_mean = (by_beta_sm / g.std)[..., None] * gradient + (ahead - behind) * reach / 2
    return Sensitivities(beta, to_mean, by_term * gradient)


def _steps(variables: Moments, share: float) -> Array:
    """Small against each variable's scatter, and large against its rounding error."""
    steps = share * np.maximum(variables.std, 1e-3 * np.abs(variables.mean))
    return np.where(steps > 0, steps, 1e-6)


def _linear_moments(value: Array, gradient: Array, variables: Moments) -> tuple[Moments, Array]:
    """The moments of g, and the shares cᵢ = Gᵢσᵢ/σ: α₃ = Σ cᵢ³ α₃ᵢ and α₄ = 3 + Σ cᵢ⁴ (α₄ᵢ − 3)."""
    terms = gradient * variables.std
    std = np.linalg.norm(terms, axis=-1)
    shares = terms / np.where(std > 0, std, 1)[..., None]
    squares = shares**2
    skewness = np.sum(squares * shares * variables.skewness, axis=-1)
    kurtosis = 3 + np.sum(squares**2 * (variables.kurtosis - 3), axis=-1)
    return Moments(value, std, skewness, kurtosis), shares
