# The study's text on the page. Names in braces are rows of results/snap_through/findings.parquet.
title: Snap-through under a load that varies in space and time
paper: >-
  Devathi, Hu and Mahadevan (2016), Snap-through buckling reliability analysis under spatiotemporal variability and
  epistemic uncertainty, AIAA Journal.
doi: 10.2514/1.J054920
question: >-
  Can a short load record and a classifier trained on a few hundred solves give the probability that an arch snaps
  through within a period?
headline: >-
  The paper's classifier gives {{ svm_ratio | f(2) }} times the best estimate of p_f, and its bootstrap
  {{ bootstrap_ratio | f(1) }} times. Our adaptive method is {{ adaptive_deviation | abs | pct(1) }} from direct Monte Carlo.
answer:
  - >-
    The best estimate of p_f at {{ horizon | g }} minutes is {{ adaptive_elements | g }}, from the adaptive method on
    finite elements. Its surrogate's band is ± {{ best_band | g(2) }}, and its sampling error
    {{ error.adaptive_elements | g(2) }}. The paper's classifier gives {{ svm_single_loop | g }} on the same histories,
    and its bootstrap {{ svm_bootstrap | g }}.
  - >-
    Direct Monte Carlo on shallow-arch theory gives {{ direct | g }} ± {{ error.direct | g(2) }}. That theory's load is
    {{ theory_excess | pct(2) }} too high. Solving the closest survivors again by finite elements raises p_f to
    {{ direct_corrected | g }}.
  - >-
    The record leaves p_f between {{ record_lower | g(2) }} and {{ record_upper | g(2) }} (90 % of the posterior), once
    the error of its mean is counted, which the paper and the estimates above leave out. A record of
    {{ longest_record | f }} instants would give {{ longest_lower | g(2) }} to {{ longest_upper | g(2) }}.
    {% if unconverged_chains %}Warning: the calibration of {{ unconverged_chains | f }} weights has not converged.{% endif %}
assumptions:
  - The paper gives no span, rise or load record, so its curves are reproduced in kind only.
  - The record is synthetic unless load_record names a measured one. The load is stationary and Gaussian.
  - The arch is elastic and loaded slowly. It fails at its first instability, and only at the record's instants.
  - The adaptive method's band is widened by an empirical factor.

figures:
  fig01_snap_types:
    label: Figure 1
    caption: Equilibrium paths by finite elements, under a uniform pressure with a skew of 0.1 %.
    data: [paths]
  fig02_arch:
    label: Figure 2
    caption: The arch with its end spring, and the terms of its random thickness.
    data: [geometry]
  fig03_load_field:
    label: Figure 3
    caption: The load record.
    data: [load_record]
  fig04_load_factor:
    label: Figure 4
    caption: The load factor by shallow-arch theory, with the other inputs at their medians. It is blank where the arch never snaps.
    data: [slices]
  fig07_posteriors:
    label: Figure 7
    caption: Priors and posteriors of the ARMA parameters, for up to four weights.
    data: [posterior, calibration]
  fig09_reconstruction:
    label: Figure 9
    caption: The record and its reconstruction, over time and over space.
    data: [features, weights, singular_values]
  fig10_pass_or_fail:
    label: Figure 10
    caption: The training labels against each input.
    data: [labelled]
  fig11_failure_probability:
    label: Figure 11
    caption: >-
      The classifier against direct Monte Carlo and its 95 % band, (a) over the posterior of the ARMA parameters and
      (b) at its mode.
    data: [curves]
  fig12_classification_uncertainty:
    label: Figure 12
    caption: The bootstrap of Eq 34 to 36, with the range of 95 % of its replicates.
    data: [curves]
  extra_adaptive:
    label: Adaptive method
    caption: The adaptive method against direct Monte Carlo and its 95 % band, on the same histories.
    data: [curves, solves_elements, theory_bias]
  extra_uncertainty:
    label: Sources of uncertainty
    caption: >-
      (a) The 95 % ranges from sampling and from the surrogate, and the 90 % range from the record, by shallow theory.
      (b) Posterior draws, with their median and 90 % range. The longer records are drawn from the fitted model.
    data: [record_length, curves]

tables:
  table01_variables:
    label: Table 1
    caption: The random variables.
    data: [training]
  extra_failure_probabilities:
    label: Failure probabilities
    caption: Every estimate at the horizon, with one standard error.
    data: [curves]
  extra_calibration:
    label: Calibration
    caption: The posterior of each weight's ARMA model, and the diagnostics of its chains.
    data: [calibration]
  extra_cases:
    label: Cases
    caption: Critical loads in lb/in by finite elements, by shallow-arch theory and by Fung and Kaplan's formula.
    data: [cases]
