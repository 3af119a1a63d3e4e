"""A job for each design."""

rule mmto_solid:
    output:
        solid=topology.data("{problem}/solid"),
    params:
        **topology.step("solid", "solver", "elasticity", given=topology_structure),
    log:
        topology.log("{problem}/solid"),
    benchmark:
        topology.benchmark("{problem}/solid")
    priority: FIRST
    group:
        "mmto_first"
    threads: 1
    resources:
        **needs(topology_size),
    conda:
        ENVIRONMENT
    shell:
        RUN_STEP


rule mmto_scatter:
    input:
        samples=lambda wildcards: TOPOLOGY_SAMPLES[wildcards.problem],
    output:
        scatter=topology.data("{problem}/scatter"),
    params:
        **topology.step("scatter", given=topology_scatter),
    log:
        topology.log("{problem}/scatter"),
    benchmark:
        topology.benchmark("{problem}/scatter")
    priority: FIRST
    group:
        "mmto_first"
    threads: 1
    resources:
        **needs(topology_size),
    conda:
        ENVIRONMENT
    shell:
        RUN_STEP


rule mmto_deterministic:
    input:
        checked=topology.data("{problem}/solid"),
    output:
        design=topology.data("{problem}/deterministic/design"),
        history=topology.data("{problem}/deterministic/history"),
        summary=topology.data("{problem}/deterministic/summary"),
    params:
        **topology.step("deterministic", "solver", "elasticity", "optimiser", given=topology_structure),
    log:
        topology.log("{problem}/deterministic"),
    benchmark:
        topology.benchmark("{problem}/deterministic")
    priority: LONG
    threads: 1
    resources:
        **needs(topology_size),
    conda:
        ENVIRONMENT
    shell:
        RUN_STEP


rule mmto_reliable:
    input:
        scatter=topology.data("{problem}/scatter"),
        deterministic=topology.data("{problem}/deterministic/design"),
        safer=topology_safer,
    output:
        design=topology.data("{problem}/beta{target}/design"),
        history=topology.data("{problem}/beta{target}/history"),
        summary=topology.data("{problem}/beta{target}/summary"),
        cycles=topology.data("{problem}/beta{target}/cycles"),
        loads=topology.data("{problem}/beta{target}/loads"),
    params:
        **topology.step("reliable", "solver", "elasticity", "optimiser", "sora", given=topology_target),
    log:
        topology.log("{problem}/beta{target}"),
    benchmark:
        topology.benchmark("{problem}/beta{target}")
    priority: LONG
    threads: 1
    resources:
        **needs(topology_size),
    conda:
        ENVIRONMENT
    shell:
        RUN_STEP


rule mmto_printed:
    input:
        scatter=topology.data("{problem}/scatter"),
        deterministic=topology.data("{problem}/deterministic/design"),
        safer=[],
    output:
        design=topology.data("{problem}/printed/design"),
        history=topology.data("{problem}/printed/history"),
        summary=topology.data("{problem}/printed/summary"),
        cycles=topology.data("{problem}/printed/cycles"),
        loads=topology.data("{problem}/printed/loads"),
    params:
        **topology.step("reliable", "solver", "elasticity", "optimiser", "sora", given=topology_target),
    log:
        topology.log("{problem}/printed"),
    benchmark:
        topology.benchmark("{problem}/printed")
    priority: LONG
    threads: 1
    resources:
        **needs(topology_size),
    conda:
        ENVIRONMENT
    shell:
        RUN_STEP


rule mmto_hybrid:
    input:
        scatter=topology.data("{problem}/scatter"),
        deterministic=topology.data("{problem}/deterministic/design"),
    output:
        design=topology.data("{problem}/hybrid/design"),
        history=topology.data("{problem}/hybrid/history"),
        summary=topology.data("{problem}/hybrid/summary"),
    params:
        **topology.step("hybrid", "solver", "elasticity", "optimiser", given=topology_target),
    log:
        topology.log("{problem}/hybrid"),
    benchmark:
        topology.benchmark("{problem}/hybrid")
    threads: 1
    resources:
        **needs(topology_size),
    conda:
        ENVIRONMENT
    shell:
        RUN_STEP


rule mmto_buildable:
    input:
        checked=topology.data("{problem}/solid"),
        scatter=lambda wildcards: [topology.data("{problem}/scatter")] * (wildcards.run != "buildable"),
    output:
        design=topology.data("{problem}/{run}/design"),
        history=topology.data("{problem}/{run}/history"),
        summary=topology.data("{problem}/{run}/summary"),
    params:
        **topology.step("buildable", "solver", "elasticity", "optimiser", "buildable", given=topology_target),
    log:
        topology.log("{problem}/{run}"),
    benchmark:
        topology.benchmark("{problem}/{run}")
    wildcard_constraints:
        run="buildable|buildable_hybrid",
    threads: 1
    resources:
        **needs(topology_size),
    conda:
        ENVIRONMENT
    shell:
        RUN_STEP


rule mmto_reliability:
    input:
        scatter=topology.data("{problem}/scatter"),
        designs=lambda wildcards: topology_files(wildcards.problem, "design"),
        summaries=lambda wildcards: topology_files(wildcards.problem, "summary"),
    output:
        reliability=topology.data("{problem}/reliability"),
    params:
        **topology.step(
            "reliability", "seed", "solver", "elasticity", "sora.level", "check_samples", given=topology_structure
        ),
    log:
        topology.log("{problem}/reliability"),
    benchmark:
        topology.benchmark("{problem}/reliability")
    group:
        "mmto_last"
    threads: 1
    resources:
        **needs(topology_size),
    conda:
        ENVIRONMENT
    shell:
        RUN_STEP


rule mmto_export:
    input:
        designs=lambda wildcards: topology_files(wildcards.problem, "design"),
    output:
        export=directory(topology.results / "mmto" / "{problem}" / "export"),
    params:
        **topology.step("export", given=topology_structure),
    log:
        topology.log("{problem}/export"),
    benchmark:
        topology.benchmark("{problem}/export")
    group:
        "mmto_last"
    threads: 1
    resources:
        **needs(topology_size),
    conda:
        ENVIRONMENT
    shell:
        RUN_STEP
