# betaflow run reliability --configfile config/examples/simulator.yaml
reliability:
  problems: {tie_rod: null}
  optimisations:
    tube:  # N and mm
      file: config/examples/model.py
      simulator: tube_column
      design: {diameter: [40, 120], wall: [1, 6]}
      variables:
        load: {distribution: gumbel, mean: 60000, std: 8000}
        strength: {distribution: lognormal, mean: 300, std: 20}
      objective: area
      constraints:
        buckling: {limit_state: euler_load - load, reliability: 0.999}
        crushing: {limit_state: squash_load - load, reliability: 0.999}
      budget: 40
