# betaflow run snap_through --configfile config/examples/load_record.yaml
snap_through:
  load_record: config/examples/load_record.csv  # synthetic, in the layout of a measured one
