# The account and the partition are under `cluster` in the config. See docs/clusters.md.
executor: slurm
jobs: 50
cores: 1
retries: 2
keep-going: true
rerun-incomplete: true
latency-wait: 60
slurm-status-command: squeue  # sacct would hang on a cluster without accounting
slurm-init-seconds-before-status-checks: 5
# Each study's short first jobs travel as one, and so do its last.
group-components:
  {tapered_beam: 100, fgp_beam_first: 100, snap_through_first: 100, bayesopt_first: 100, mmto_first: 100,
   fgp_beam_last: 100, snap_through_last: 100, bayesopt_last: 100, mmto_last: 100, reliability_last: 100}
