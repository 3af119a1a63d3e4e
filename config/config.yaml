# Every parameter, at the papers' sizes. A file given with --configfile needs only what differs.
#
# Each comment gives the source, then [the unit], then the meaning. The results page reads them.
#   printed    the paper states the value
#   recovered  it follows from the paper's results, or comes from its authors
#   assumed    our choice, where the paper is silent or the work goes beyond it

seed: 2026  # assumed [-] seed of every random stream
results: results  # assumed [path] folder of the results

tapered_beam:
  variables:
    strength:
      mean: 221  # printed [MPa] tensile strength r
      std: 11.05  # printed [MPa] the paper calls this a variance
      third_moment: 202.55  # printed [MPa³] central; null takes the distribution's
      fourth_moment: 45320  # printed [MPa⁴] central; null takes the distribution's
      distribution: lognormal  # recovered [-] for FORM and sampling: a lognormal has the printed moments
    load:
      mean: 3400  # printed [N] tip load P
      std: 170  # printed [N] the paper calls this a variance
      third_moment: 737560  # printed [N³] central; null takes the distribution's
      fourth_moment: 2539000000  # printed [N⁴] central; null takes the distribution's
      distribution: lognormal  # recovered [-] for FORM and sampling: a lognormal has the printed moments
    variation:  # recovered [-] coefficients of variation of the normal dimensions, kept as the design changes
      {a: 0.005, b: 0.005, tan_alpha: 0.05, length: 0.005}
  length: 500  # printed [mm] from the clamp to the load
  initial_design:
    a: 18  # printed [mm] height at the free end
    b: 12  # printed [mm] width
    tan_alpha: 0.12  # printed [-] growth of the height towards the clamp
  published_design:
    a: 19.822  # printed [mm] height at the free end of the paper's optimum
    b: 10.452  # printed [mm] its width
    tan_alpha: 0.14787  # printed [-] its slope
  station_spacing: 20  # recovered [mm] the paper's indices are minima over sections this far apart
  slenderness_limit: 5  # printed [-] least length over root height at which shear may be neglected
  optimisation:
    reliability: 0.99  # printed [-] required at every section
    volume_weight: 0.5  # assumed [-] weight of volume against sensitivity, each relative to the lightest beam
    bounds:
      a: [10, 45]  # assumed [mm] without bounds the optimum is infinitely thin and tall
      b: [10, 20]  # assumed [mm] bounds of the width
      tan_alpha: [0.05, 0.25]  # assumed [-] bounds of the slope
  front:
    points: 16  # assumed [-] designs on the Pareto front
    volume_ratio: 1.25  # assumed [-] volume at the end of the front, over that of the lightest beam
  sampling:
    monte_carlo: 4000000  # assumed [-] samples of each Monte Carlo estimate; the paper draws 100,000
    importance: 400000  # assumed [-] samples of each importance-sampling estimate
  compared_indices: [1, 1.5, 2, 2.5, 3, 3.5, 4]  # assumed [-] values of β_FM at which methods are compared
  cases: config/data/tapered_beam_cases.csv  # assumed [path] table of beams to assess
