# What the paper prints. These are inputs to the ledger, never results. docs/ledger.md explains the fields.
inputs:
  grid:
    grid: {slenderness: [10, 40], porosity: [0, 0.1, 0.2, 0.3], exponents: [0, 1, 2, 10], ratios: [0, 0.2, 0.4, 0.6, 0.8, 1]}
  materials:
    materials: {ceramic: {modulus: 380, poisson: 0.3}, metal: {modulus: 70, poisson: 0.3}}
  trees:
    folds: 5
    tuning: {trees: [200, 400, 800], learning_rates: [0.03, 0.05, 0.1], depths: [2, 3, 4], leaf_sizes: [5, 10, 20]}
  risk:
    risk: {threshold_quantile: 0.25, tail: 0.05, samples: 128}
    scatter: {porosity: 0.01}

claims:
  - claim: Out-of-fold MAE of the surrogate
    source: Table 3
    paper: "2.7196"
    finding: monotone_mae
    inputs: &surrogate [grid, materials, trees]
    withheld: &materials The paper gives neither its materials nor the scale of its load.
  - claim: Out-of-fold RMSE of the surrogate
    source: Table 3
    paper: "4.2614"
    finding: monotone_rmse
    inputs: *surrogate
    withheld: *materials
  - claim: Out-of-fold MAPE of the surrogate
    source: Table 3
    paper: "9.4947"
    unit: "%"
    finding: monotone_mape
    inputs: *surrogate
    withheld: *materials
    evidence: Between the grid's levels the error is {{ fresh_trees | f(1) }} ± {{ error.fresh_trees | f(1) }} %.
  - claim: Out-of-fold R² of the log load
    source: Table 3
    paper: "0.9402"
    finding: monotone_r2_log
    inputs: *surrogate
    withheld: *materials
  - claim: Boosting beats a random forest
    source: Section 2.2.9
    paper: true
    finding: beats_forest
    inputs: *surrogate
    evidence: Their MAPEs are {{ monotone_mape | f(1) }} % and {{ forest_mape | f(1) }} %.
  - claim: The monotonicity constraint costs no accuracy
    source: Section 2.2.9
    paper: true
    finding: constraint_is_free
    inputs: *surrogate
    cause: The constraint binds every single tree, so later trees cannot undo an earlier one's step in porosity.
    evidence: The MAPE is {{ monotone_mape | f(1) }} % with it and {{ unconstrained_mape | f(1) }} % without.
  - claim: More than 60 % of the data gains little
    source: Figure 5
    paper: true
    finding: learning_is_flat
    inputs: *surrogate
    cause: The curve still falls by more than a tenth, with few and noisy repeats.
    evidence: The rest of the data lowers the MAE by {{ late_gain | pct }}.
  - claim: Pore pattern and taper ratio matter most
    source: Figure 6
    paper: true
    finding: pattern_and_ratio_lead
    inputs: *surrogate
    cause: Clamping alone multiplies the load by about four, and the pattern acts only through the porosity.
    evidence: >-
      Support has rank {{ rank_support | f }}, ratio {{ rank_ratio | f }}, pattern {{ rank_pattern | f }} and
      slenderness {{ rank_slenderness | f }}.
  - claim: Porosity and the exponents matter least
    source: Figure 6
    paper: true
    finding: porosity_and_exponents_trail
    inputs: *surrogate
    withheld: The exponents' effect follows from the ratio of the two moduli, which the paper does not give.
    evidence: Porosity has rank {{ rank_porosity | f }}, px {{ rank_px | f }} and pz {{ rank_pz | f }}.
  - claim: R² between FORM and Monte Carlo
    source: Section 3.1.1
    paper: "0.99974"
    finding: form_r2
    inputs: &all [grid, materials, trees, risk]
    withheld: &scatter The paper does not give the scatter of the porosity.
    evidence: >-
      The agreement is empty: {{ certain_share | pct(1) }} of the sampled values are exactly 0 or 1. With surrogate
      noise R² is {{ form_r2_noisy | f(4) }}.
  - claim: MAE between FORM and Monte Carlo
    source: Section 3.1.1
    paper: "0.0005"
    finding: form_mae
    inputs: *all
    withheld: *scatter
  - claim: MAPE between FORM and Monte Carlo
    source: Section 3.1.1
    paper: "0.3342"
    unit: "%"
    finding: form_mape
    inputs: *all
    withheld: *scatter
  - claim: The surrogate's failure probabilities are fit for screening
    source: Section 3.1.1
    paper: true
    finding: pf_is_right
    inputs: *all
    cause: Trees trained on four porosities are flat around each, whatever the scatter.
    evidence: "{{ pf_trees_false_safe | f }} designs with an exact p_f above 0.01 get an estimate below 0.001."
  - claim: Clamped beams beat simply supported ones
    source: Section 3.5
    paper: true
    finding: clamped_is_better
    inputs: &mechanics [grid, materials]
    evidence: >-
      They carry {{ clamped_ratio | f(2) }} times the load. Their mean p_f is {{ pf_CC | f(3) }} against
      {{ pf_SS | f(3) }}, since each domain has a threshold of its own.
  - claim: Regular pores beat uneven ones
    source: Section 3.5
    paper: true
    finding: regular_is_better
    inputs: *mechanics
    cause: By the paper's own Eq 3 and 4, uneven pores remove less stiffness at every point, and none at the faces.
    evidence: Regular pores give {{ regular_ratio | f(2) }} times the mean load.
  - claim: Thick beams beat slender ones
    source: Section 3.5
    paper: true
    finding: thick_is_better
    inputs: *mechanics
    cause: Shear lowers the dimensionless load of a thick beam.
    evidence: The thickest beams have {{ thick_ratio | f(2) }} times the mean load of the most slender.
  - claim: Median change of p_f beyond 128 draws
    source: Section 4
    paper: "0.0"
    finding: pf_change
    inputs: *all
    evidence: Most designs are far from the threshold, so the median says nothing about those at risk.
  - claim: Median change of CVaR beyond 128 draws
    source: Section 4
    paper: "0.29"
    unit: "%"
    finding: cvar_change
    inputs: *all
    withheld: *scatter
    evidence: >-
      On the solver's loads it is {{ cvar_change_solver | f(2) }} %, and the mean error is
      {{ cvar_error_solver | f(1) }} %.
  - claim: Every frontier has a knee
    source: Section 3.4
    paper: true
    finding: has_knees
    inputs: *all
    cause: &collapse The solid, prismatic ceramic beam has both the highest mean and the highest CVaR.
    evidence: The two top tens share at least {{ top_ten_shared | f }} designs in every domain.
  - claim: Median mean penalty of the knees
    source: Section 4
    paper: "1.15"
    unit: "%"
    finding: mean_penalty
    inputs: *all
    cause: *collapse
  - claim: Median tail retention of the knees
    source: Section 4
    paper: "98.7"
    unit: "%"
    finding: tail_retention
    inputs: *all
    cause: *collapse
