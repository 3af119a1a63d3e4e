# What the paper prints. These are inputs to the ledger, never results. docs/ledger.md explains the fields.
inputs:
  model:
    variables:
      strength: {mean: 221, std: 11.05, third_moment: 202.55, fourth_moment: 45320}
      load: {mean: 3400, std: 170, third_moment: 737560, fourth_moment: 2539000000}
      variation: {a: 0.005, b: 0.005, tan_alpha: 0.05, length: 0.005}
  distributions:
    variables: {strength: {distribution: lognormal}, load: {distribution: lognormal}}
  initial: {length: 500, initial_design: {a: 18, b: 12, tan_alpha: 0.12}}
  published: {length: 500, published_design: {a: 19.822, b: 10.452, tan_alpha: 0.14787}}
  stations: {station_spacing: 20}
  requirement: {optimisation: {reliability: 0.99}}

claims:
  - claim: β_FM of the initial design
    source: Reliability analysis of the beam
    paper: "1.36064"
    finding: initial_beta_station
    inputs: [model, initial, stations]
    evidence: >-
      This is the least value among sections 20 mm apart, at z = {{ initial_z_station | f }} mm. The true
      minimum is {{ initial_beta_fm | f(5) }}.
  - claim: R_FM of the initial design
    source: Reliability analysis of the beam
    paper: "0.91319"
    finding: initial_reliability_station
    inputs: [model, initial, stations]
  - claim: Dangerous section of the initial design
    source: Figure 4
    paper: "345"
    unit: mm
    finding: initial_z_critical
    inputs: [model, initial]
  - claim: β_FM at the printed location, the true minimum
    source: Reliability analysis of the beam
    paper: "1.36064"
    finding: initial_beta_fm
    inputs: [model, initial]
    cause: >-
      The printed location and the printed index do not belong together. The minimum lies at
      z = {{ initial_z_critical | f(1) }} mm, but the index is that of the station at
      {{ initial_z_station | f }} mm.
  - claim: Monte Carlo reliability of the initial design
    source: Reliability analysis of the beam
    paper: "0.90605"
    paper_error: 0.00092  # binomial, with its 100,000 samples
    finding: initial_sampled_section
    inputs: [model, distributions, initial]
    evidence: Over the whole beam we find {{ initial_sampled_beam | f(5) }} ± {{ error.initial_sampled_beam | f(5) }}.
  - claim: The method agrees with Monte Carlo
    source: Reliability analysis of the beam
    paper: true
    finding: agrees_with_sampling
    inputs: [model, distributions, initial]
    cause: >-
      The gap exceeds the sampling error, in the paper's figures too, and is on the unsafe side: linearising
      at the means misses the curvature of the stress.
    evidence: >-
      The true p_f is {{ initial_pf_ratio | f(2) }} times the method's here, and {{ highest_pf_ratio | f(2) }}
      times at β = {{ highest_beta_fm | f(1) }}.
  - claim: Volume of the initial design, read as cm³
    source: Reliability analysis of the beam
    paper: "288"
    unit: cm³
    finding: initial_volume
    inputs: [initial]
  - claim: Volume of the initial design, in the printed unit
    source: Reliability analysis of the beam
    paper: "288"
    unit: mm³
    finding: initial_volume_mm3
    inputs: [initial]
    cause: "The unit is misprinted: the paper's volumes are in cm³."
  - claim: β_FM of the paper's optimum
    source: Robust optimal design
    paper: "3.4010"
    finding: published_beta_station
    inputs: [model, published, stations]
    evidence: >-
      This is the least value among sections 20 mm apart, at z = {{ published_z_station | f }} mm. The true
      minimum is {{ published_beta_fm | f(5) }}, at {{ published_z_critical | f(1) }} mm.
  - claim: R_FM of the paper's optimum
    source: Robust optimal design
    paper: "0.99966"
    finding: published_reliability_station
    inputs: [model, published, stations]
    evidence: Monte Carlo gives {{ published_sampled_beam | f(6) }} ± {{ error.published_sampled_beam | f(6) }}.
  - claim: Volume of the paper's optimum
    source: Robust optimal design
    paper: "293.36"
    unit: cm³
    finding: published_volume
    inputs: [published]
    cause: >-
      The printed volume does not follow from the printed dimensions. Those do give the printed index, so
      the volume is the figure in error.
  - claim: Volume added by the optimisation
    source: Robust optimal design
    paper: "5.36"
    unit: cm³
    finding: added_volume
    inputs: [initial, published]
    cause: It is the difference from the wrong volume of the optimum.
  - claim: Optimal height a
    source: Robust optimal design
    paper: "19.822"
    unit: mm
    finding: robust_a
    inputs: [model, requirement]
    withheld: &no_bounds The paper gives neither its bounds nor its weights, and they decide the optimum.
  - claim: Optimal width b
    source: Robust optimal design
    paper: "10.452"
    unit: mm
    finding: robust_b
    inputs: [model, requirement]
    withheld: *no_bounds
  - claim: Optimal slope tan α
    source: Robust optimal design
    paper: "0.1479"
    finding: robust_tan_alpha
    inputs: [model, requirement]
    withheld: *no_bounds
  - claim: No beam is both lighter and less sensitive than the optimum
    source: Robust optimal design
    paper: true
    finding: published_is_efficient
    inputs: [model, published, requirement]
    withheld: *no_bounds
    evidence: Within our bounds, a beam with the same index is {{ saving | pct(1) }} lighter.
  - claim: The optimum meets R ≥ 0.99
    source: Robust optimal design
    paper: true
    finding: published_meets_requirement
    inputs: [model, distributions, published, requirement]
    evidence: Judged by Monte Carlo over the whole beam.
  - claim: Reliability varies less along the optimum
    source: Figure 5
    paper: true
    finding: more_balanced
    inputs: [model, initial, published]
  - claim: The optimum is less sensitive
    source: Figure 6, Tables 1 and 2
    paper: true
    finding: less_sensitive
    inputs: [model, initial, published]
    evidence: >-
      The peak gradient falls by a factor of {{ sensitivity_fall | f }}. Every sensitivity of R carries the
      factor φ(β), so any beam this reliable would show such a fall.
  - claim: R is most sensitive to b, then a, then α
    source: Figure 7
    paper: true
    finding: width_leads_per_metre
    inputs: [model, initial]
    evidence: This holds with lengths in metres, as in the paper's design vector.
  - claim: The width is the dimension to control most strictly
    source: Figure 7
    paper: true
    finding: width_leads_per_tolerance
    inputs: [model, initial]
    cause: The paper's ranking compares derivatives of different units.
    evidence: Per standard deviation, the slope moves R {{ slope_over_width | f(1) }} times as much as the width.
