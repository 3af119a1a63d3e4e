"""The true answers."""

rule bayesopt_cases:
    input:
        cases=bayes.table("cases"),
    output:
        cases=bayes.data("cases"),
    params:
        **bayes.step(
            "cases", "seed", "paper_design", "beam.structure", "beam.prices", "beam.piles", "beam.bounds", "beam.target"
        ),
    log:
        bayes.log("cases"),
    benchmark:
        bayes.benchmark("cases")
    priority: FIRST
    group:
        "bayesopt_first"
    threads: 1
    resources:
        **needs(),
    conda:
        ENVIRONMENT
    shell:
        RUN_STEP


rule bayesopt_optimum:
    output:
        optimum=bayes.data("optimum_{problem}"),
    params:
        **bayes.step(
            "optimum", "nodes", given=lambda wildcards: {"problem": bayes_problem(wildcards.problem)}
        ),
    log:
        bayes.log("optimum_{problem}"),
    benchmark:
        bayes.benchmark("optimum_{problem}")
    group:
        "bayesopt_first"
    threads: 1
    resources:
        **needs(),
    conda:
        ENVIRONMENT
    shell:
        RUN_STEP


rule bayesopt_trade_off:
    output:
        trade_off=bayes.data("trade_off_{problem}"),
    params:
        **bayes.step(
            "trade_off", "nodes", "compared_targets", "cover", given=lambda wildcards: {"problem": bayes_problem(wildcards.problem)}
        ),
    log:
        bayes.log("trade_off_{problem}"),
    benchmark:
        bayes.benchmark("trade_off_{problem}")
    threads: 1
    resources:
        **needs(),
    conda:
        ENVIRONMENT
    shell:
        RUN_STEP
