# betaflow run results/fgp_beam/cases.parquet --configfile config/examples/beams.yaml
fgp_beam:
  cases: config/examples/beams.csv
