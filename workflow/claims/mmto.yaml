# What the paper prints. These are inputs to the ledger, never results. docs/ledger.md explains the fields.
inputs:
  method:
    elasticity: {modulus: 2.1e+5, poisson: 0.3, stiffness_power: 3, stress_power: 0.8}
    optimiser: {power: 8}
  l_bracket:
    problems:
      l_bracket:
        domain: [{box: [[0, 0], [100, 40]]}, {box: [[0, 40], [40, 100]]}]
        holes: []
        solid: []
        size: 1
        thickness: 1
        supports: [{box: [[0, 100], [40, 100]], fix: xyz}]
        loads:
          fx: {box: [[95, 40], [100, 40]], force: [50, 0], cov: 0.05}
          fy1: {box: [[95, 40], [100, 40]], force: [0, -350], radius: 0.1}
          fy2: {box: [[95, 40], [100, 40]], force: [0, -100], radius: 0.1}
        correlations: []
        samples: null
        materials:
          - {density: 0.4, modulus: 0.3, stress_limit: null}
          - {density: 0.8, modulus: 0.7, stress_limit: null}
          - {density: 1, modulus: 1, stress_limit: null}
        stress_limit: 240
        targets: [3]
  t_shape: {problems: {t_shape: {stress_limit: 245, targets: [3, 4, 5], loads: {fx: {cov: 0.1}, fy1: {radius: 0.1}, fy2: {radius: 0.1}}}}}
  knuckle: {problems: {knuckle: {stress_limit: 235, targets: [4], loads: {fy3: {cov: 0.05}, fx5: {radius: 0.1}, fx6: {radius: 0.1}}}}}
  t_beam_3d: {problems: {t_beam_3d: {stress_limit: 235, targets: [4], loads: {fx2: {cov: 0.1}, fx1: {radius: 0.1}, fy: {radius: 0.1}}}}}

printed_surfaces:  # the last rows of Tables 6 and 10
  t_shape: {beta: 3, coefficients: [0.1123, -0.0048, -0.0039, -0.0801, -0.0126, 0.0051, -0.0010, -0.0036, -0.0079, 0.0194]}
  t_beam_3d: {beta: 4, coefficients: [0.2075, -0.0113, -0.0480, -0.0247, -0.0001, -0.0051, -0.0215, 0.0335, -0.0133, -0.0024]}

shared:  # what the rows below have in common
  - &l_bracket {source: Table 5, inputs: [method, l_bracket]}
  - &t_shape
    source: Table 7
    inputs: [method, t_shape]
    withheld: The stem's size, the loads' directions and the ellipsoid are our assumptions.
  - &knuckle {source: Table 9, inputs: [method, knuckle], withheld: The knuckle's shape and load directions are our own.}
  - &t_beam_3d
    source: Table 11
    inputs: [method, t_beam_3d]
    withheld: The stem's size, the loads' places and the ellipsoid are our assumptions.
  - &lighter Ours is a lighter local minimum. The paper gives neither its filter radius nor its continuation.
  - &inside Both designs end just inside the limit of 240 MPa, wherever their last iterate fell.
  - &rounding Both designs end just inside their limit, so the index says only how far inside.
  - &surface The surface is fitted within a radius of 1 and used at 3, and its design is not the paper's.
  - &ellipsoid The ellipsoid is our assumption, and decides the MPP.

claims:
  - {<<: *l_bracket, claim: "L-bracket, deterministic: mass", paper: "19.7", finding: l_bracket_deterministic_mass, unit: "%", cause: *lighter}
  - {<<: *l_bracket, claim: "L-bracket, deterministic: peak stress", paper: "239.704", finding: l_bracket_deterministic_peak_stress, unit: "MPa", cause: *inside}
  - {<<: *l_bracket, claim: "L-bracket, deterministic: index", paper: "1.7802e-5", finding: l_bracket_deterministic_surface, cause: *rounding}
  - {<<: *l_bracket, claim: "L-bracket, β = 3: mass", paper: "30.2", finding: l_bracket_beta3_mass, unit: "%", cause: *lighter}
  - {<<: *l_bracket, claim: "L-bracket, β = 3: peak stress", paper: "239.440", finding: l_bracket_beta3_peak_stress, unit: "MPa", cause: *inside}
  - {<<: *l_bracket, claim: "L-bracket, β = 3: index", paper: "3.0000", finding: l_bracket_beta3_surface, cause: *surface}
  - {<<: *l_bracket, claim: "L-bracket, β = 3: size of the MPP's ξ₁", paper: "1.2167", finding: l_bracket_beta3_xi_fy2, withheld: *ellipsoid}
  - {<<: *l_bracket, claim: "L-bracket, β = 3: size of the MPP's ξ₂", paper: "2.7377", finding: l_bracket_beta3_xi_fy1, withheld: *ellipsoid}
  - {<<: *l_bracket, claim: "L-bracket, β = 3: size of the MPP's u", paper: "0.1561", finding: l_bracket_beta3_u_fx, withheld: *ellipsoid}
  - {<<: *t_shape, claim: "T-shape, deterministic: mass", paper: "16.70", finding: t_shape_deterministic_mass, unit: "%"}
  - {<<: *t_shape, claim: "T-shape, deterministic: peak stress", paper: "244.941", finding: t_shape_deterministic_peak_stress, unit: "MPa"}
  - {<<: *t_shape, claim: "T-shape, deterministic: index", paper: "2.0802e-5", finding: t_shape_deterministic_surface}
  - {<<: *t_shape, claim: "T-shape, β = 3: mass", paper: "17.80", finding: t_shape_beta3_mass, unit: "%"}
  - {<<: *t_shape, claim: "T-shape, β = 3: peak stress", paper: "244.970", finding: t_shape_beta3_peak_stress, unit: "MPa"}
  - {<<: *t_shape, claim: "T-shape, β = 3: index", paper: "3.0000", finding: t_shape_beta3_surface}
  - {<<: *t_shape, claim: "T-shape, β = 3: size of the MPP's ξ₁", paper: "2.1241", finding: t_shape_beta3_xi_fy1}
  - {<<: *t_shape, claim: "T-shape, β = 3: size of the MPP's ξ₂", paper: "1.2293", finding: t_shape_beta3_xi_fy2}
  - {<<: *t_shape, claim: "T-shape, β = 3: size of the MPP's u", paper: "1.7254", finding: t_shape_beta3_u_fx}
  - {<<: *t_shape, claim: "T-shape, β = 4: mass", paper: "21.30", finding: t_shape_beta4_mass, unit: "%"}
  - {<<: *t_shape, claim: "T-shape, β = 4: peak stress", paper: "244.894", finding: t_shape_beta4_peak_stress, unit: "MPa"}
  - {<<: *t_shape, claim: "T-shape, β = 4: index", paper: "4.0000", finding: t_shape_beta4_surface}
  - {<<: *t_shape, claim: "T-shape, β = 4: size of the MPP's ξ₁", paper: "1.7734", finding: t_shape_beta4_xi_fy1}
  - {<<: *t_shape, claim: "T-shape, β = 4: size of the MPP's ξ₂", paper: "3.3150", finding: t_shape_beta4_xi_fy2}
  - {<<: *t_shape, claim: "T-shape, β = 4: size of the MPP's u", paper: "1.3659", finding: t_shape_beta4_u_fx}
  - {<<: *t_shape, claim: "T-shape, β = 5: mass", paper: "23.70", finding: t_shape_beta5_mass, unit: "%"}
  - {<<: *t_shape, claim: "T-shape, β = 5: peak stress", paper: "244.580", finding: t_shape_beta5_peak_stress, unit: "MPa"}
  - {<<: *t_shape, claim: "T-shape, β = 5: index", paper: "5.0000", finding: t_shape_beta5_surface}
  - {<<: *t_shape, claim: "T-shape, β = 5: size of the MPP's ξ₁", paper: "2.1754", finding: t_shape_beta5_xi_fy1}
  - {<<: *t_shape, claim: "T-shape, β = 5: size of the MPP's ξ₂", paper: "4.1647", finding: t_shape_beta5_xi_fy2}
  - {<<: *t_shape, claim: "T-shape, β = 5: size of the MPP's u", paper: "1.7097", finding: t_shape_beta5_u_fx}
  - {<<: *knuckle, claim: "Knuckle, deterministic: mass", paper: "12.44", finding: knuckle_deterministic_mass, unit: "%"}
  - {<<: *knuckle, claim: "Knuckle, deterministic: peak stress", paper: "234.848", finding: knuckle_deterministic_peak_stress, unit: "MPa"}
  - {<<: *knuckle, claim: "Knuckle, deterministic: index", paper: "2.6658e-5", finding: knuckle_deterministic_surface}
  - {<<: *knuckle, claim: "Knuckle, β = 4: mass", paper: "13.66", finding: knuckle_beta4_mass, unit: "%"}
  - {<<: *knuckle, claim: "Knuckle, β = 4: peak stress", paper: "233.526", finding: knuckle_beta4_peak_stress, unit: "MPa"}
  - {<<: *knuckle, claim: "Knuckle, β = 4: index", paper: "4.0000", finding: knuckle_beta4_surface}
  - {<<: *knuckle, claim: "Knuckle, β = 4: size of the MPP's ξ₁", paper: "2.9776", finding: knuckle_beta4_xi_fx5}
  - {<<: *knuckle, claim: "Knuckle, β = 4: size of the MPP's ξ₂", paper: "1.3866", finding: knuckle_beta4_xi_fx6}
  - {<<: *knuckle, claim: "Knuckle, β = 4: size of the MPP's u", paper: "2.2827", finding: knuckle_beta4_u_fy3}
  - {<<: *t_beam_3d, claim: "3D T-beam, deterministic: mass", paper: "14.81", finding: t_beam_3d_deterministic_mass, unit: "%"}
  - {<<: *t_beam_3d, claim: "3D T-beam, deterministic: peak stress", paper: "234.924", finding: t_beam_3d_deterministic_peak_stress, unit: "MPa"}
  - {<<: *t_beam_3d, claim: "3D T-beam, deterministic: index", paper: "2.6658e-5", finding: t_beam_3d_deterministic_surface}
  - {<<: *t_beam_3d, claim: "3D T-beam, β = 4: mass", paper: "21.22", finding: t_beam_3d_beta4_mass, unit: "%"}
  - {<<: *t_beam_3d, claim: "3D T-beam, β = 4: peak stress", paper: "234.704", finding: t_beam_3d_beta4_peak_stress, unit: "MPa"}
  - {<<: *t_beam_3d, claim: "3D T-beam, β = 4: index", paper: "4.0000", finding: t_beam_3d_beta4_surface}
  - {<<: *t_beam_3d, claim: "3D T-beam, β = 4: size of the MPP's ξ₁", paper: "0.3236", finding: t_beam_3d_beta4_xi_fx1}
  - {<<: *t_beam_3d, claim: "3D T-beam, β = 4: size of the MPP's ξ₂", paper: "3.5125", finding: t_beam_3d_beta4_xi_fy}
  - {<<: *t_beam_3d, claim: "3D T-beam, β = 4: size of the MPP's u", paper: "1.8861", finding: t_beam_3d_beta4_u_fx2}
  - claim: Reliability-based designs are heavier and more reliable than deterministic ones
    source: Section 9 (1)
    paper: true
    finding: heavier_and_safer
    inputs: &all [method, l_bracket, t_shape, knuckle, t_beam_3d]
    cause: One of our descents ended in a better local minimum than another.
  - claim: The mass rises with the target
    source: Section 9 (2)
    paper: true
    finding: mass_rises
    inputs: *all
    cause: One of our descents ended in a better local minimum than another.
    evidence: Our runs start from the next higher target's design, and stop at the deterministic mass.
  - claim: A higher target uses more of the stiffer materials
    source: Section 9 (2)
    paper: true
    finding: stiffer_materials
    inputs: *all
    cause: All materials share one stress limit, so the lightest is the most efficient nearly everywhere.
    evidence: It holds in {{ stiffer_steps | f }} of {{ steps | f }} steps from one target to the next.
  - claim: The loop converges with the latest MPP alone
    source: Section 9 (2)
    paper: true
    finding: printed_converges
    inputs: [method, t_shape]
    cause: Each design suits its one MPP and is weak against another load, so the loop moves between designs.
    evidence: Its last T-shape has a true index of {{ printed_index | f(2) }}, against a target of 3.
  - claim: The response surface finds the MPP accurately
    source: Section 9 (3)
    paper: true
    finding: surface_accurate
    inputs: *all
    cause: The largest stress has kinks, and a quadratic fitted within a radius of 1 is used at 3 to 5.
    evidence: >-
      In {{ missed_mpps | f }} of {{ mpps | f }} searches another load is worse by over 2 % of the limit. The index of a
      final design errs by up to {{ surface_worst_error | pct(0) }}.
  - claim: The bounded loads stay within their ellipsoid
    source: Eq 29 and 57
    paper: true
    finding: mpps_inside
    inputs: *all
    cause: Eq 58 searches one ball of radius β in all variables. The paper's own MPPs lie outside too.
    evidence: Ours reach ‖ξ‖ = {{ largest_xi | f(1) }}.
  - claim: The paper's last surfaces are safe on their target spheres
    source: Tables 6 and 10
    paper: true
    finding: printed_surfaces_safe
    inputs: []
    cause: By the printed coefficients, these two designs miss their targets.
    evidence: They reach g = {{ printed_g_t_shape | f(2) }} and {{ printed_g_t_beam_3d | f(2) }}.
