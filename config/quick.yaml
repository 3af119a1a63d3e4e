# Every rule at a small size, to check the workflow. The numbers are rough.
results: results-quick

tapered_beam:
  front: {points: 5}
  sampling: {monte_carlo: 100000, importance: 20000}
  compared_indices: [1, 2.5, 4]
