# betaflow run reliability --configfile config/examples/limit_state.yaml
reliability:
  problems:
    tie_rod: null
    beam_bending:  # kN and m
      limit_state: strength * section_modulus - (dead + live) * span**2 / 8
      variables:
        strength: {distribution: lognormal, mean: 3.8e+5, std: 2.5e+4}
        section_modulus: {distribution: normal, mean: 6.0e-4, std: 2.0e-5}
        dead: {distribution: normal, mean: 12, std: 1.2}
        live: {distribution: gumbel, mean: 14, std: 3.5}
        span: {distribution: constant, value: 6}
      correlations: [[dead, live, 0.3]]
    bracket:  # a function, and two loads that are known only by a table of values (synthetic here)
      file: config/examples/model.py
      limit_state: bracket_margin
      variables:
        strength: {distribution: weibull, mean: 300, std: 20}
        pull: {distribution: bounded, lower: 900, upper: 1100}
        shear: {distribution: bounded, lower: 400, upper: 600}
      samples: config/examples/measured_loads.csv
