# Every rule at a small size, to check the workflow. The numbers are rough.
results: results-quick

tapered_beam:
  front: {points: 5}
  sampling: {monte_carlo: 100000, importance: 20000}
  compared_indices: [1, 2.5, 4]

fgp_beam:
  grid: {exponents: [0, 2], ratios: [0, 0.4, 0.8, 1]}
  tuning: {trees: [50, 100], learning_rates: [0.1], depths: [3], leaf_sizes: [5]}
  forest_trees: 10
  diagnostics: {fractions: 3, repeats: 2, shuffles: 2}
  risk: {bootstrap: 20}
  checks: {designs: 50}
  trusted: {trees: 100}
  fresh_designs: 400
  shortlist: {loads: [15], samples: 200}
  plane_stress: {elements: [16, 2]}

snap_through:
  calibration: {steps: 200}
  training: {points: 80}
  horizon: 10
  histories: 4000
  outer_loop: 20
  bootstrap: 20
  bias_solves: 40
  adaptive: {initial: 60, solves: 100, batch: 20}
  checked_seeds: 2
  record_study: {multiples: [1, 4], draws: 10, histories: 1000}
