# The study's text on the page. Names in braces are rows of results/bayesopt/findings.parquet.
title: Bayesian optimisation of a prestressed tie beam
paper: >-
  Whiteley and Becque (2026), A Bayesian optimization approach for reliability-based design of prestressed concrete
  structures, Data-Centric Engineering.
question: Can Bayesian optimisation find the cheapest design that meets a target reliability, from few analyses?
headline: >-
  On the beam the paper's algorithm succeeds in {{ beam_sd30_paper_successes | f }} of {{ beam_sd30_paper_runs | f }} runs,
  and ours in {{ beam_sd30_improved_successes | f }}. The printed optimum has a reliability of
  {{ printed_reliability | f(3) }}, against a target of {{ target | g(6) }}.
answer:
  - >-
    The cheapest beam that meets the target has P = {{ prestress | f(2) }} MN, e = {{ eccentricity | f(2) }} m and
    d = {{ depth | f(2) }} m, and costs £{{ cost | f }}. With the narrower scatter of the authors' scripts it costs
    £{{ narrow_cost | f }}. The printed design costs £{{ printed_cost | f }}, at a reliability of
    {{ printed_reliability | f(4) }} ± {{ error.printed_reliability | f(4) }}.
  - >-
    Within {{ budget | f }} evaluations our method succeeds in {{ branin_improved_successes | f }} of
    {{ branin_improved_runs | f }} runs on Branin-Hoo, {{ beam_sd30_improved_successes | f }} on the printed beam and
    {{ beam_sd20_improved_successes | f }} on the narrow one. Algorithm 1 succeeds in {{ branin_paper_successes | f }} on
    Branin-Hoo. A success is close to the true optimum and truly feasible.
  - >-
    The paper's bounds let the tendon leave the concrete. With {{ cover | f }} mm of cover,
    {% if covered_exists %}the cheapest beam costs £{{ covered_cost | f }}{% else %}the search finds no design that meets
    the target, and the highest reliability that it reaches is {{ covered_highest | f(4) }}{% endif %}.
assumptions:
  - The beam's loads and supports, and Table 1, come from the authors' repository, jamesalexwhiteley/borc3.
  - A pile stiffness below least_stiffness takes that value.
  - Each of the eight limit states meets the target alone. The chance that any of them fails is higher.
  - The runs of the paper's methods on the beam have our own budget.

figures:
  fig01_one_step:
    label: Figure 1
    caption: One step of Bayesian optimisation, which maximises a function of our choice.
    data: [one_step]
    drawn_by: example_figures
  fig02_toy_problem:
    label: Figure 2
    caption: Algorithm 1 on the toy problem, after its last iteration. The band is two standard deviations.
    data: [toy_surface, toy_points, toy_curves]
    drawn_by: example_figures
  fig03_branin_maps:
    label: Figure 3
    caption: The expected objective of Branin-Hoo, with contours of its reliability.
    data: [maps]
    drawn_by: example_figures
  fig04_convergence:
    label: Figure 4
    caption: The distance of the recommendation's objective from the true optimum. As in the paper, it ignores feasibility.
    data: [convergence]
    drawn_by: beam_figures
  fig05_tie_beam:
    label: Figure 5
    caption: Half of the tie beam on its piles.
    data: [cases]
    drawn_by: beam_figures
  fig06_sections:
    label: Figure 6
    caption: The product of the eight reliabilities, on planes through the paper's design. Titles are in m and MN.
    data: [sections]
    drawn_by: beam_figures
  extra_successes:
    label: Successes
    caption: The share of runs whose recommendation is close to the true optimum and truly feasible.
    data: [convergence, recommendations]
    drawn_by: beam_figures
  extra_trade_off:
    label: Cost of reliability
    caption: The true optimum at each target. A curve ends where the search finds no design within the bounds.
    data: [trade_off_beam_sd30, trade_off_beam_sd20]
    drawn_by: beam_figures

tables:
  table01_joint_probability:
    label: Table 1
    caption: The joint probability of ξ in Branin-Hoo.
    data: [coarse_map]
  extra_optima:
    label: True optima
    caption: From the functions themselves. The beam's design is P (MN), e (m) and d (m), and its objective is in pounds.
    data: [optima]
  extra_runs:
    label: Runs
    caption: The final answers, scored on the mechanics.
    data: [summary, recommendations]
  extra_cover:
    label: Tendon with cover
    caption: The cheapest beam whose tendon lies inside the concrete.
    data: [trade_off_beam_sd30, trade_off_beam_sd20]
  extra_cases:
    label: Cases
    caption: Cost in pounds, and the lowest of the eight reliabilities with its standard error and its limit state.
    data: [cases]
