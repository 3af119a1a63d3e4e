"""The graded beam: solves."""


rule fgp_beam_cases:
    input:
        cases=graded.table("cases"),
    output:
        cases=graded.data("cases"),
    params:
        **graded.step("cases", "materials", "case_defaults"),
    log:
        graded.log("cases"),
    benchmark:
        graded.benchmark("cases")
    priority: FIRST
    group:
        "fgp_beam_first"
    threads: 1
    resources:
        **needs(),
    conda:
        ENVIRONMENT
    shell:
        RUN_STEP


rule fgp_beam_plane_stress:
    input:
        beams=graded.table("plane_stress.beams"),
    output:
        plane_stress=graded.data("plane_stress"),
    params:
        **graded.step("plane_stress", "materials", "case_defaults", "plane_stress.elements"),
    log:
        graded.log("plane_stress"),
    benchmark:
        graded.benchmark("plane_stress")
    priority: FIRST
    group:
        "fgp_beam_first"
    threads: 1
    resources:
        **needs(),
    conda:
        ENVIRONMENT
    shell:
        RUN_STEP


rule fgp_beam_grid:
    output:
        grid=graded.data("grid"),
    params:
        **graded.step("grid", "materials", "grid"),
    log:
        graded.log("grid"),
    benchmark:
        graded.benchmark("grid")
    group:
        "fgp_beam_first"
    threads: 1
    resources:
        **needs(),
    conda:
        ENVIRONMENT
    shell:
        RUN_STEP


rule fgp_beam_illustration:
    output:
        fields=graded.data("fields"),
        modes=graded.data("modes"),
    params:
        **graded.step("illustration", "materials", "grid.slenderness", "grid.porosity"),
    log:
        graded.log("illustration"),
    benchmark:
        graded.benchmark("illustration")
    group:
        "fgp_beam_first"
    threads: 1
    resources:
        **needs(),
    conda:
        ENVIRONMENT
    shell:
        RUN_STEP


rule fgp_beam_curves:
    input:
        grid=graded.data("grid"),
    output:
        curves=graded.data("curves"),
    params:
        **graded.step("curves", "materials", "scatter.porosity_limit"),
    log:
        graded.log("curves"),
    benchmark:
        graded.benchmark("curves")
    group:
        "fgp_beam_first"
    threads: 1
    resources:
        **needs(),
    conda:
        ENVIRONMENT
    shell:
        RUN_STEP
