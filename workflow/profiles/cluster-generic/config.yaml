# For any scheduler. Copy this folder, and replace the three commands, which are Slurm's here. See docs/clusters.md.
executor: cluster-generic
# Submits the script that is appended, and prints the job's id alone.
cluster-generic-submit-cmd: >-
  sbatch --parsable --cpus-per-task={threads} --mem={resources.mem_mb} --time={resources.runtime}
  --output=.snakemake/betaflow/job_%j.log {resources.scheduler_options}
# Prints running, success or failed for the id that is appended.
cluster-generic-status-cmd: >-
  sh -c 'case $(squeue --noheader --states=all --format=%T --jobs="${1%%;*}") in
  COMPLETED) echo success;; PENDING|RUNNING|CONFIGURING|COMPLETING|SUSPENDED|REQUEUED) echo running;; *) echo failed;; esac' status
cluster-generic-cancel-cmd: scancel
jobs: 50
cores: 1
retries: 2
keep-going: true
rerun-incomplete: true
latency-wait: 60
# Each study's short first jobs travel as one, and so do its last.
group-components:
  {tapered_beam: 100, fgp_beam_first: 100, snap_through_first: 100, bayesopt_first: 100, mmto_first: 100,
   fgp_beam_last: 100, snap_through_last: 100, bayesopt_last: 100, mmto_last: 100, reliability_last: 100}
