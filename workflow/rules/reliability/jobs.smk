"""What each job reads, and how large it is."""


def own_size(wildcards):
    """Against the default limit state, which takes a few seconds."""
    if entry := OWN_OPTIMISATIONS.get(wildcards.problem):
        return entry["budget"] * SETTINGS["cluster"]["minutes_a_simulation"], 1  # the rule is listed at a minute
    entry = OWN_PROBLEMS[wildcards.problem]
    return max(len(entry["variables"]) * (entry["max_evaluations"] or 0) / 1e7, 20), len(entry["variables"]) / 10
