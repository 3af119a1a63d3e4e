# betaflow run mmto --configfile config/examples/topology.yaml
mmto:
  problems:
    l_bracket: null
    t_shape: null
    knuckle: null
    t_beam_3d: null
    mixed_cantilever: null
    hanger:  # N, mm and MPa
      domain: [{box: [[0, 0], [48, 24]]}]
      holes: [{disc: {centre: [20, 12], radius: 4}}]
      thickness: 4
      supports: [{box: [[0, 0], [0, 24]]}]
      loads:
        pull: {box: [[48, 9], [48, 15]], force: [1000, 0], radius: 0.1}
        shear: {box: [[48, 9], [48, 15]], force: [0, -500], radius: 0.1}
        snow: {box: [[30, 24], [36, 24]], force: [0, -200], cov: 0.2}
      samples: config/examples/measured_loads.csv  # of pull and shear, in place of their radii
      materials: [{density: 2.7, modulus: 70}, {density: 7.85, modulus: 210}]
      stress_limit: 200
      targets: [3]
      runs: [hybrid, buildable_hybrid]
