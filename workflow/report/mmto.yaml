# The study's text on the page. Names in braces are rows of results/mmto/findings.parquet.
title: Multi-material topology optimisation with hybrid reliability
paper: >-
  Mao, Zhao and Zhang (2024), Probabilistic-ellipsoid hybrid reliability multi-material topology optimization method
  based on stress constraint, Computer Modeling in Engineering & Sciences.
question: What is the lightest layout of several materials whose stress stays within its limit under uncertain loads?
headline: >-
  The L-bracket weighs {{ l_bracket_deterministic_mass | f(1) }} % of the solid, {{ l_bracket_beta3_mass | f(1) }} % at β = 3 as
  the paper defines it, and {{ l_bracket_hybrid_mass | f(1) }} % for a true hybrid index.
  {% if unconverged %}Warning: {{ unconverged | f }} designs have not converged.{% endif %}
answer:
  - >-
    The paper's runs treat the bounded loads as if they were normal, on one joint ball, and design for points up to
    {{ largest_xi | f(1) }} times the ellipsoid's size. A true hybrid keeps them inside it. The L-bracket then weighs
    {{ l_bracket_hybrid_mass | f(1) }} % instead of {{ l_bracket_beta3_mass | f(1) }} %.
  - >-
    Stress is linear in the loads, so the exact limit state costs one solve for each load. Against it, the response
    surface misses the worst load in {{ missed_mpps | f }} of {{ mpps | f }} searches, and its index of a final design errs
    by up to {{ surface_worst_error | pct(0) }}.
  - >-
    The paper's densities lie between its materials, where no stress is physical. Our L-bracket of whole materials
    weighs {{ l_bracket_buildable_mass | f(1) }} % at {{ l_bracket_buildable_peak_stress | f(1) }} MPa.
assumptions:
  - The geometries, load directions and ellipsoids are ours, but for the L-bracket's shape and loads.
  - Stress is taken at the centroids of square elements. A finer mesh of the same stepped outline would show more.
  - Members do not buckle, and the materials are perfectly bonded.
  - With exact_check the β runs also design for the exact limit state's worst loads. The paper's do not.

figures:
  fig01_interpolation:
    {label: Figure 1, caption: "Ordered SIMP, for the first problem's materials.", data: [interpolation], drawn_by: (method)}
  fig03_ellipse: {label: Figure 3, caption: An ellipsoid model of two variables., data: [ellipse], drawn_by: (method)}
  fig04_normalisation: {label: Figure 4, caption: From the ellipsoid to the unit ball., data: [ellipse], drawn_by: (method)}
  fig05_definitions:
    {label: Figure 5, caption: The loads that an index of 3 makes safe under each definition., data: [regions], drawn_by: (method)}
  fig06_sparse_grid:
    {label: Figure 6, caption: The Smolyak grid of the response surface., data: [sparse_grid], drawn_by: (method)}

tables:
  table01_materials: {label: Table 1, caption: The materials., data: [designs], drawn_by: (method)}

each:
  figures:
    setup:
      caption: The domain, with supports in black and solid regions in dark grey; the stress when all is solid; the bounded loads.
      data: [solid, scatter]
      numbers: {l_bracket: [8, 9, 10], t_shape: [16, 17, 18], knuckle: [25, 26], t_beam_3d: [31, 32]}
    evolution:
      caption: The deterministic design as it evolves.
      data: [deterministic/history]
      numbers: {l_bracket: [11]}
      only_numbered: true
    animation:
      caption: The same, at every tenth iteration.
      data: [deterministic/history]
      numbers: {l_bracket: [11]}
      only_numbered: true
      animated: true
    cycles:
      caption: The cycles of SORA, which are the paper's Table 4.
      data: [reliability]
      numbers: {l_bracket: [13]}
      only_numbered: true
    designs:
      caption: Each design with its mass, and its largest stress at its own design loads. A solid shows its largest values along z.
      data: [deterministic/design]
      numbers: {l_bracket: [12, 13], t_shape: [19, 20, 21], knuckle: [27, 28], t_beam_3d: [33, 34]}
    materials:
      caption: The proportions of the materials.
      data: [reliability]
      numbers: {l_bracket: [14], t_shape: [22], knuckle: [29], t_beam_3d: [35]}
    iterations:
      caption: Mass and peak stress by iteration. Peaks beyond twice the limit are cut off.
      data: [deterministic/history]
      numbers: {l_bracket: [15], t_shape: [23], knuckle: [30], t_beam_3d: [36]}
  tables:
    surface:
      caption: The response surface of each cycle's design, against the exact limit state. Cycle 0 is the design that the run starts from.
      data: [reliability]
      numbers: {l_bracket: [2], t_shape: [6], knuckle: [8], t_beam_3d: [10]}
    slopes:
      caption: The surface's gradient at its MPP.
      data: [reliability]
      numbers: {l_bracket: [3]}
      only_numbered: true
    results:
      caption: >-
        The surface's index is on the joint ball, and the other three are exact. 0 means no margin. The worst of the
        sampled loads should come close to the one searched for, and never exceed it.
      data: [reliability]
      numbers: {l_bracket: [5], t_shape: [7], knuckle: [9], t_beam_3d: [11]}
