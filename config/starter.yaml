# `betaflow run` reads this file. It holds only what differs from the defaults: remove a # to change one.
# `betaflow run reliability` runs your own problems alone, and a study's name runs that study.
# A path is relative to the folder in which you run.

seed: 2026  # of every random number
results: results  # the folder to write to

# Your own limit state, which fails where it is zero or less.
# reliability:
#   problems:
#     tie_rod: null  # switches the example off
#     my_beam:
#       limit_state: resistance - load
#       variables:
#         resistance: {distribution: lognormal, mean: 300, std: 30}
#         load: {distribution: gumbel, mean: 150, std: 25}

# A parameter of a paper. Only what depends on it reruns.
# tapered_beam:
#   optimisation: {reliability: 0.999}

# For `betaflow run --profile slurm`.
# cluster: {account: my_account, partition: my_partition}
