"""Fourth-moment reliability and robust design of a tapered beam."""

tapered = studies["tapered_beam"]


rule tapered_beam:
    input:
        everything_shown,


rule tapered_beam_cases:
    input:
        cases=tapered.table("cases"),
    output:
        cases=tapered.data("cases"),
    params:
        **tapered.step("cases", "variables", "length", "slenderness_limit", "initial_design"),
    log:
        tapered.log("cases"),
    benchmark:
        tapered.benchmark("cases")
    priority: FIRST
    group:
        "tapered_beam"
    threads: 1
    resources:
        **needs(),
    conda:
        ENVIRONMENT
    shell:
        RUN_STEP


rule tapered_beam_designs:
    output:
        designs=tapered.data("designs"),
    params:
        **tapered.step(
            "designs",
            "variables",
            "length",
            "slenderness_limit",
            "initial_design",
            "published_design",
            "station_spacing",
            "optimisation",
        ),
    log:
        tapered.log("designs"),
    benchmark:
        tapered.benchmark("designs")
    group:
        "tapered_beam"
    threads: 1
    resources:
        **needs(),
    conda:
        ENVIRONMENT
    shell:
        RUN_STEP


rule tapered_beam_front:
    input:
        designs=tapered.data("designs"),
    output:
        front=tapered.data("front"),
    params:
        **tapered.step(
            "front",
            "variables",
            "length",
            "slenderness_limit",
            "optimisation.bounds",
            "optimisation.reliability",
            "front",
        ),
    log:
        tapered.log("front"),
    benchmark:
        tapered.benchmark("front")
    group:
        "tapered_beam"
    threads: 1
    resources:
        **needs(),
    conda:
        ENVIRONMENT
    shell:
        RUN_STEP


rule tapered_beam_verified:
    output:
        verified=tapered.data("verified"),
    params:
        **tapered.step(
            "verified",
            "variables",
            "length",
            "slenderness_limit",
            "optimisation.bounds",
            "optimisation.reliability",
            "sampling.importance",
            "seed",
        ),
    log:
        tapered.log("verified"),
    benchmark:
        tapered.benchmark("verified")
    group:
        "tapered_beam"
    threads: 1
    resources:
        **needs(),
    conda:
        ENVIRONMENT
    shell:
        RUN_STEP


rule tapered_beam_profiles:
    input:
        designs=tapered.data("designs"),
    output:
        profiles=tapered.data("profiles"),
        sensitivities=tapered.data("sensitivities"),
    params:
        **tapered.step("profiles", "variables"),
    log:
        tapered.log("profiles"),
    benchmark:
        tapered.benchmark("profiles")
    group:
        "tapered_beam"
    threads: 1
    resources:
        **needs(),
    conda:
        ENVIRONMENT
    shell:
        RUN_STEP


rule tapered_beam_sampling:
    input:
        designs=tapered.data("designs"),
        verified=tapered.data("verified"),
    output:
        sampling=tapered.data("sampling"),
    params:
        **tapered.step("sampling", "variables", "sampling.monte_carlo", "seed"),
    log:
        tapered.log("sampling"),
    benchmark:
        tapered.benchmark("sampling")
    group:
        "tapered_beam"
    threads: 1
    resources:
        **needs(),
    conda:
        ENVIRONMENT
    shell:
        RUN_STEP


rule tapered_beam_comparison:
    output:
        comparison=tapered.data("comparison"),
    params:
        **tapered.step(
            "comparison",
            "variables",
            "length",
            "initial_design",
            "compared_indices",
            "sampling.importance",
            "seed",
        ),
    log:
        tapered.log("comparison"),
    benchmark:
        tapered.benchmark("comparison")
    group:
        "tapered_beam"
    threads: 1
    resources:
        **needs(),
    conda:
        ENVIRONMENT
    shell:
        RUN_STEP


rule tapered_beam_findings:
    input:
        designs=tapered.data("designs"),
        verified=tapered.data("verified"),
        front=tapered.data("front"),
        profiles=tapered.data("profiles"),
        sensitivities=tapered.data("sensitivities"),
        sampling=tapered.data("sampling"),
        comparison=tapered.data("comparison"),
    output:
        findings=tapered.data("findings"),
    params:
        **tapered.step("findings", "optimisation.reliability"),
    log:
        tapered.log("findings"),
    benchmark:
        tapered.benchmark("findings")
    group:
        "tapered_beam"
    threads: 1
    resources:
        **needs(),
    conda:
        ENVIRONMENT
    shell:
        RUN_STEP


rule tapered_beam_figures:
    input:
        designs=tapered.data("designs"),
        verified=tapered.data("verified"),
        front=tapered.data("front"),
        profiles=tapered.data("profiles"),
        sensitivities=tapered.data("sensitivities"),
        sampling=tapered.data("sampling"),
        comparison=tapered.data("comparison"),
    output:
        **tapered.exhibits("figures"),
    params:
        **tapered.step("figures"),
    log:
        tapered.log("figures"),
    benchmark:
        tapered.benchmark("figures")
    group:
        "tapered_beam"
    threads: 1
    resources:
        **needs(),
    conda:
        ENVIRONMENT
    shell:
        RUN_STEP


rule tapered_beam_tables:
    input:
        designs=tapered.data("designs"),
        verified=tapered.data("verified"),
        sensitivities=tapered.data("sensitivities"),
        sampling=tapered.data("sampling"),
        comparison=tapered.data("comparison"),
        cases=tapered.data("cases"),
    output:
        **tapered.exhibits("tables"),
    params:
        **tapered.step("tables"),
    log:
        tapered.log("tables"),
    benchmark:
        tapered.benchmark("tables")
    group:
        "tapered_beam"
    threads: 1
    resources:
        **needs(),
    conda:
        ENVIRONMENT
    shell:
        RUN_STEP
