# The study's text on the page. Names in braces are rows of results/fgp_beam/findings.parquet.
title: Buckling of a porous graded beam
paper: >-
  Pitta, Ginka and Banavathu (2026), Risk-aware buckling design of functionally graded porous beams via
  machine-learning surrogates and reliability analysis.
question: >-
  Can boosted trees, trained on a grid of beams, give the failure probability and the lower tail of the buckling
  load when the porosity scatters?
headline: >-
  The paper's trees are a staircase in porosity: they call {{ pf_trees_false_safe | f }} designs safe that are not.
  Between the grid's levels they err by {{ fresh_trees | f(1) }} %, and our surrogate by {{ fresh_trusted | f(2) }} %.
answer:
  - >-
    On the grid's {{ designs | f }} designs the trees have a cross-validated error of {{ monotone_mape | f(1) }} %.
    Monte Carlo samples between the grid's levels, where the trees do not change. So {{ certain_share | pct(1) }} of
    the estimates of p_f are exactly 0 or 1, and FORM agrees with Monte Carlo for that reason alone. On the
    {{ designs_at_risk | f }} designs whose exact p_f lies between 0.001 and 0.999, the estimate is off by
    {{ pf_trees_error_at_risk | f(2) }} on average. The CVaR is off by {{ cvar_trees_mean_error | f }} % on average.
  - >-
    The exact answer needs no surrogate: the load falls with porosity, so one root gives p_f and a quadrature gives
    the CVaR. Where a surrogate is wanted, ours errs by {{ fresh_trusted | f(2) }} ± {{ error.fresh_trusted | f(3) }} %
    on fresh designs, and by {{ fresh_trusted_worst | f(1) }} % at worst. Its p_f is still off by
    {{ pf_trusted_error_at_risk | f(3) }} on the designs at risk, and by {{ pf_trusted_worst_error | f(2) }} at worst.
    Its CVaR is off by up to {{ cvar_trusted_worst_error | f }} %, where the pores leave almost no stiffness.
  - >-
    The mean and the CVaR do not compete: the solid, prismatic beam of the stiffer material is best in both. The real
    trade-off is against mass. The shortlist meets {{ shortlisted | f }} of {{ requirements | f }} requirements, with
    scatter in both moduli and the thickness too. Beam theory exceeds plane-stress finite elements by up to
    {{ theory_excess | f(1) }} %, which the shortlist does not allow for.
assumptions:
  - The paper names no material and no scatter. We take alumina and aluminium, and a truncated normal porosity.
  - The load is n_cr = 12 N L² / (E_metal b₁ h₁³), from the energy of the paper's higher-order shear theory.
  - A taper ratio of 1 leaves no section. Such rows stay in the grid, with a reason and no load.
  - The beam is elastic and perfectly straight, and buckles in its own plane.

figures:
  fig01_beam_model:
    label: Figure 1
    caption: A beam with both exponents 1, both tapers 0.4 and the grid's highest porosity.
    data: [fields, modes]
    drawn_by: surrogate_figures
  fig03_parity:
    label: Figure 3
    caption: Out-of-fold predictions of the paper's surrogate (a) and of its two comparators.
    data: [out_of_fold]
    drawn_by: surrogate_figures
  fig04_residuals:
    label: Figure 4
    caption: Out-of-fold residuals of the paper's surrogate.
    data: [out_of_fold]
    drawn_by: surrogate_figures
  fig05_learning_curve:
    label: Figure 5
    caption: Learning curve, with one standard deviation over the repeats.
    data: [learning]
    drawn_by: surrogate_figures
  fig06_importance:
    label: Figure 6
    caption: Permutation importance on the validation set, with one standard deviation over the shuffles.
    data: [importance]
    drawn_by: surrogate_figures
  fig07_pf_by_support:
    label: Figure 7
    caption: FORM against Monte Carlo by support. The points off the corners come from the added noise alone.
    data: [risk]
    drawn_by: risk_figures
  fig08_pf_by_slenderness:
    label: Figure 8
    caption: FORM against Monte Carlo by slenderness, for beams that taper in thickness (taper) and in width.
    data: [risk]
    drawn_by: risk_figures
  fig09_pf_by_pattern:
    label: Figure 9
    caption: FORM against Monte Carlo by pore pattern.
    data: [risk]
    drawn_by: risk_figures
  fig10_frontiers:
    label: Figure 10
    caption: Risk and return in each domain, by the paper's method.
    data: [frontiers]
    drawn_by: design_figures
  fig11_sample_size:
    label: Figure 11
    caption: >-
      Convergence of p_f (a) and CVaR (b), averaged over a random subset of designs. On the trees the intervals
      shrink or vanish while the true error stays.
    data: [sample_size]
    drawn_by: risk_figures
  fig12_linearisation:
    label: Figure 12
    caption: >-
      Bias of the paper's FORM against the true slope (a), and the range and quartiles of that slope (b). The trees
      have no slope at {{ flat_share | pct(1) }} of the designs.
    data: [risk, exact]
    drawn_by: risk_figures
  fig13_knee_map:
    label: Figure 13
    caption: The knee of each domain. No frontier has more than {{ frontier_points | f }} point(s).
    data: [knees]
    drawn_by: design_figures
  fig14_trade_off:
    label: Figure 14
    caption: What each knee gives up in the mean, and keeps of the best CVaR.
    data: [knees]
    drawn_by: design_figures
  extra_partial_dependence:
    label: Partial dependence
    caption: The paper's trees along each numeric input, averaged over the others.
    data: [dependence]
    drawn_by: surrogate_figures
  extra_staircase:
    label: The staircase
    caption: The load of two typical designs against porosity.
    data: [staircase]
    drawn_by: surrogate_figures
  extra_fresh_designs:
    label: Fresh designs
    caption: Both surrogates on designs with continuous porosity, exponents and taper.
    data: [fresh]
    drawn_by: surrogate_figures
  extra_estimate_errors:
    label: Against the exact answer
    caption: Failure probability and CVaR of every design of the grid.
    data: [estimates]
    drawn_by: risk_figures
  extra_mass_frontiers:
    label: CVaR against mass
    caption: From the solver. Mass is relative to a solid, prismatic metal beam with the same first section.
    data: [mass_frontiers, shortlist]
    drawn_by: design_figures

tables:
  table03_cross_validation:
    label: Table 3
    caption: Cross-validated errors of the monotone trees and their comparators.
    data: [validation]
  table04_form_agreement:
    label: Table 4
    caption: Agreement of FORM with Monte Carlo on the trees. MAPE leaves out designs with p_f = 0.
    data: [agreement]
  table05_thresholds:
    label: Table 5
    caption: How p_f changes with the threshold's percentile. R² is the squared correlation, as in the paper.
    data: [threshold_check, thresholds]
  extra_tuning:
    label: Hyperparameters
    caption: The whole grid, best first.
    data: [tuning]
  extra_regimes:
    label: Leave one regime out
    caption: Errors on a regime that the trees have not seen.
    data: [regimes]
  extra_top_ten:
    label: Top ten
    caption: The risk-neutral and the risk-averse ranking of each domain.
    data: [rankings]
  extra_knees:
    label: Knees
    caption: The design of each frontier with the highest geometric mean of its mean and its CVaR.
    data: [knees]
  extra_estimate_errors:
    label: Errors of the estimates
    caption: Against the exact values. Falsely safe means an estimate below 0.001 where p_f exceeds 0.01.
    data: [estimate_errors, exact]
  extra_plane_stress:
    label: Plane-stress check
    caption: The critical load by beam theory and by finite elements, and the latter's change on a coarser mesh.
    data: [plane_stress]
  extra_shortlist:
    label: Shortlist
    caption: >-
      The lightest design of the grid for each required load at the required reliability. FORM's cell is empty where
      its search did not converge; sampling decides in every row.
    data: [shortlist]
  extra_cases:
    label: Cases
    caption: The beams of fgp_beam.cases, with our surrogate's load where they lie within its range.
    data: [cases, predictions, grid]
