"""The true answer, and the adaptive method."""

rule snap_through_cases:
    input:
        cases=snap.table("cases"),
    output:
        cases=snap.data("cases"),
    params:
        **snap.step("cases", "arch"),
    log:
        snap.log("cases"),
    benchmark:
        snap.benchmark("cases")
    priority: FIRST
    group:
        "snap_through_first"
    threads: 1
    resources:
        **needs(),
    conda:
        ENVIRONMENT
    shell:
        RUN_STEP


rule snap_through_direct:
    input:
        features=snap.data("features"),
        weights=snap.data("weights"),
        posterior=snap.data("posterior"),
        posterior_mode=snap.data("posterior_mode"),
    output:
        direct=snap.data("direct"),
        theory_bias=snap.data("theory_bias"),
    params:
        **snap.step("direct", "seed", "arch", "horizon", "histories", "bias_solves"),
    log:
        snap.log("direct"),
    benchmark:
        snap.benchmark("direct")
    threads: 1
    resources:
        **needs(),
    conda:
        ENVIRONMENT
    shell:
        RUN_STEP


rule snap_through_known_load:
    output:
        known_load=snap.data("known_load"),
    params:
        **snap.step("known_load", "seed", "arch", "synthetic", "horizon", "histories"),
    log:
        snap.log("known_load"),
    benchmark:
        snap.benchmark("known_load")
    threads: 1
    resources:
        **needs(),
    conda:
        ENVIRONMENT
    shell:
        RUN_STEP


rule snap_through_adaptive:
    input:
        features=snap.data("features"),
        weights=snap.data("weights"),
        posterior=snap.data("posterior"),
    output:
        curve=snap.data("adaptive_{solver}"),
        solves=snap.data("solves_{solver}"),
    params:
        **snap.step("adaptive", "seed", "arch", "horizon", "histories", "adaptive"),
    log:
        snap.log("adaptive_{solver}"),
    benchmark:
        snap.benchmark("adaptive_{solver}")
    threads: 1
    resources:
        **needs(),
    conda:
        ENVIRONMENT
    shell:
        RUN_STEP


rule snap_through_record_length:
    input:
        features=snap.data("features"),
        weights=snap.data("weights"),
        posterior=snap.data("posterior"),
        posterior_mode=snap.data("posterior_mode"),
        calibration=snap.data("calibration"),
    output:
        record_length=snap.data("record_length"),
    params:
        **snap.step("record_length", "seed", "arch", "horizon", "calibration", "record_study"),
    log:
        snap.log("record_length"),
    benchmark:
        snap.benchmark("record_length")
    threads: 1
    resources:
        **needs(),
    conda:
        ENVIRONMENT
    shell:
        RUN_STEP


rule snap_through_seed_check:
    input:
        features=snap.data("features"),
        weights=snap.data("weights"),
        posterior=snap.data("posterior"),
    output:
        repeat=snap.data("repeats/{repeat}"),
    params:
        **snap.step("seed_check", "seed", "arch", "horizon", "histories", "adaptive"),
    log:
        snap.log("seed_check_{repeat}"),
    benchmark:
        snap.benchmark("seed_check_{repeat}")
    threads: 1
    resources:
        **needs(),
    conda:
        ENVIRONMENT
    shell:
        RUN_STEP


rule snap_through_seeds:
    input:
        repeats=expand(snap.data("repeats/{repeat}"), repeat=range(snap.settings["checked_seeds"])),
    output:
        seeds=snap.data("seeds"),
    params:
        **snap.step("seeds"),
    log:
        snap.log("seeds"),
    benchmark:
        snap.benchmark("seeds")
    threads: 1
    resources:
        **needs(),
    conda:
        ENVIRONMENT
    shell:
        RUN_STEP
