# What the paper prints. These are inputs to the ledger, never results. docs/ledger.md explains the fields.
inputs:
  toy: {toy: {target: 0.98}}
  branin:
    branin:
      target: 0.9
      variables:
        - {values: [0.25, 0.5, 0.75], probabilities: [0.25, 0.5, 0.25]}
        - {values: [0.2, 0.4, 0.6, 0.8], probabilities: [0.15, 0.35, 0.35, 0.15]}
  maps:
    maps: {training: [100, 250, 500]}
  branin_runs: {runs: 40, branin: {initial: 10, iterations: 50}}
  beam_runs: {runs: 40, beam: {initial: 20, iterations: 80}}
  design: {paper_design: [10.13, 0.45, 0.5]}
  prices:
    beam:
      structure: {length: 12, width: 1.5}
      prices: {concrete: 145, formwork: 36, steel: 6000, steel_density: 7.85, steel_stress: 1488}
  beam:
    beam:
      target: 0.99
      piles: {mean: 100, std: 30, correlation: 0.5}
      bounds: {prestress: [2, 15], eccentricity: [-0.45, 0.45], depth: [0.5, 1.5]}
      structure:
        {length: 12, width: 1.5, inner_support: 2.4, modulus: 30000, unit_weight: 0.024, springs: [1.4, 8.4, 42],
         least_stiffness: 1, retained_prestress: [0.95, 0.9], compression_limits: [19.8, 30], tension_limits: [0, 0],
         thrust: 1.185, thrust_angle: 27.5, thrust_height: 21, thrust_arm: 4.65, weight: 5.4, weight_arm: 1.0}

claims:
  - claim: The toy problem's optimum lies at the upper bound of x
    source: Figure 2
    paper: true
    finding: toy_at_bound
    inputs: [toy]
    cause: The search on the true functions ends elsewhere.
  - claim: 500 points reproduce Branin-Hoo and its constraint precisely
    source: Figure 3
    paper: true
    finding: maps_precise
    inputs: [branin, maps]
    cause: We take precisely to mean within 1 %, and the processes miss that.
    evidence: >-
      The worst error of the objective is {{ map_error | pct(2) }} of its range, and the reliability is wrong on
      {{ map_wrong | pct(2) }} of the grid.
  - claim: A 50 × 50 grid gives the optimum of Branin-Hoo
    source: Section 5.1
    paper: true
    finding: branin_grid_suffices
    inputs: [branin]
    cause: The objective is steep where the constraint binds, which is between two rows of the grid.
    evidence: The grid gives {{ branin_grid_optimum | f(2) }}, and the optimum is {{ branin_optimum | f(2) }}.
  - claim: Optimal prestress
    source: Section 5.2
    paper: "10.13"
    unit: MN
    finding: prestress
    inputs: &beam [beam, prices]
    cause: &infeasible >-
      The printed design misses its target, which the paper's 1,000 samples cannot resolve. Its reliability is
      {{ printed_reliability | f(4) }}.
  - {claim: Optimal eccentricity, source: Section 5.2, paper: "0.45", unit: m, finding: eccentricity, inputs: *beam, cause: *infeasible}
  - {claim: Optimal depth, source: Section 5.2, paper: "0.5", unit: m, finding: depth, inputs: *beam, cause: *infeasible}
  - {claim: Optimal cost, source: Section 5.2, paper: "5584", unit: £, finding: cost, inputs: *beam, cause: *infeasible}
  - claim: Cost of the printed design
    source: Section 5.2
    paper: "5584"
    paper_error: 0.63  # the prestress is rounded to 0.01 MN, so three of these are half a digit's cost of £1.90
    unit: £
    finding: printed_cost
    inputs: [prices, design]
    cause: The printed prices give another cost.
  - claim: The printed design meets its target reliability of 0.99
    source: Section 5.2
    paper: true
    finding: printed_feasible
    inputs: [beam, design]
    cause: The service hogging moment cracks the section too often (g₅).
    evidence: Its reliability is {{ printed_reliability | f(4) }} ± {{ error.printed_reliability | f(4) }}.
  - claim: Algorithm 1 finds the optimum of Branin-Hoo in almost all runs
    source: Section 5.3
    paper: true
    finding: branin_converges
    inputs: &branin [branin, branin_runs]
    cause: Its incumbent is the unconstrained optimum, so it spends its evaluations beyond the constraint.
    evidence: >-
      {{ branin_paper_close | f }} runs end within 2 %, and we ask for nine in ten. {{ branin_paper_successes | f }} are
      within 1 % and feasible. Of the runs stored in the authors' repository, 29 of 40 end within 1 %.
  - claim: Only Algorithm 1 converges on Branin-Hoo
    source: Section 5.3
    paper: true
    finding: branin_only_paper
    inputs: *branin
    cause: It does not reach nine runs in ten, or another method does too.
    evidence: >-
      Within 2 % end {{ branin_paper_close | f }} of its runs, {{ branin_ei_pf_close | f }} of EI × PF and
      {{ branin_random_close | f }} of random search.
  - claim: EI × PF has a tighter interquartile range than random search on Branin-Hoo
    source: Section 5.3
    paper: true
    finding: branin_ei_pf_tighter
    inputs: *branin
    cause: >-
      The runs do not show it beyond their sampling error. EI × PF seeks the best single ξ, which says little of the
      expectation.
    evidence: >-
      The ranges of their errors are {{ branin_ei_pf_spread | pct(1) }} ± {{ error.branin_ei_pf_spread | pct(1) }} and
      {{ branin_random_spread | pct(1) }} ± {{ error.branin_random_spread | pct(1) }}.
  - claim: Random search does not solve the beam consistently
    source: Section 5.3
    paper: true
    finding: beam_random_struggles
    inputs: &runs [beam, prices, beam_runs]
    cause: Nine of its runs in ten end within 2 %.
    evidence: "{{ beam_sd30_random_close | f }} runs end within 2 %."
  - claim: EI × PF is more consistent than random search on the beam
    source: Section 5.3
    paper: true
    finding: beam_ei_pf_better
    inputs: *runs
    cause: The feasible region is a sliver, whose edges lie in tails of ξ that neither method aims at.
    evidence: "{{ beam_sd30_ei_pf_close | f }} and {{ beam_sd30_random_close | f }} runs end within 2 %."
  - claim: Algorithm 1 converges on the beam too
    source: Section 5.3
    paper: true
    finding: beam_converges
    inputs: *runs
    cause: >-
      Its incumbent is the cheapest design, feasible or not; its feasibility term ignores the target; and it picks ξ by
      the variance of a cost that does not depend on ξ. The authors' scripts also use a narrower scatter than is printed.
    evidence: >-
      {{ beam_sd30_paper_close | f }} runs end within 2 %, {{ beam_sd30_paper_unsafe | f }} recommend an infeasible
      design, and {{ beam_sd30_paper_unanswered | f }} find none.
  - claim: Random search does worse on the beam than on Branin-Hoo
    source: Section 5.3
    paper: true
    finding: random_degrades
    inputs: [branin, branin_runs, beam, prices, beam_runs]
    cause: It fails on both.
    evidence: "{{ beam_sd30_random_close | f }} and {{ branin_random_close | f }} runs end within 2 %."
