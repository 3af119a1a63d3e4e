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

fgp_beam:
  materials:
    ceramic: {modulus: 380, poisson: 0.3}  # assumed [GPa, -] alumina; the paper names no material
    metal: {modulus: 70, poisson: 0.3}  # assumed [GPa, -] aluminium
  densities: {ceramic: 3960, metal: 2702}  # assumed [kg/m³] alumina and aluminium
  grid:
    slenderness: [10, 40]  # printed [-] L/h at the thick end
    porosity: [0, 0.1, 0.2, 0.3]  # printed [-] porosity index α
    exponents: [0, 1, 2, 10]  # printed [-] of the grading, along the length and through the thickness
    ratios: [0, 0.2, 0.4, 0.6, 0.8, 1]  # printed [-] taper of the thickness or of the width
  folds: 5  # printed [-] of the stratified cross-validation
  tuning:
    trees: [200, 400, 800]  # printed [-] boosting rounds
    learning_rates: [0.03, 0.05, 0.1]  # printed [-] shrinkage
    depths: [2, 3, 4]  # printed [-] depth of a tree
    leaf_sizes: [5, 10, 20]  # printed [-] least rows in a leaf
  forest_trees: 100  # assumed [-] size of the random forest comparator
  diagnostics:
    validation_share: 0.2  # printed [-] held out for the learning curve and the importances
    fractions: 8  # printed [-] training sizes of the learning curve, from 10 to 100 %
    repeats: 3  # printed [-] subsamples of each size
    shuffles: 10  # assumed [-] permutations of each feature
  scatter:
    porosity: 0.01  # assumed [-] standard deviation of the normal porosity about its nominal value
    porosity_limit: 0.31  # assumed [-] porosity is truncated to between 0 and this; the metal has no stiffness at 0.3111
    ceramic_modulus: 0.05  # assumed [-] coefficient of variation, lognormal; for the shortlist
    metal_modulus: 0.05  # assumed [-] coefficient of variation, lognormal; for the shortlist
    thickness: 0.02  # assumed [-] coefficient of variation of the whole profile, lognormal; for the shortlist
  risk:
    threshold_quantile: 0.25  # printed [-] a beam fails below this quantile of its domain's loads
    tail: 0.05  # printed [-] level of the CVaR
    samples: 128  # printed [-] Monte Carlo draws a design
    bootstrap: 200  # assumed [-] resamples for the CVaR's interval
    slope_step: 0.005  # assumed [-] half step in porosity of FORM's central difference
  checks:
    quantiles: [0.1, 0.4]  # printed [-] other thresholds
    sample_sizes: [32, 64, 128, 256, 512]  # printed [-] draws a design; the last is the reference
    designs: 600  # assumed [-] size of the random subset on which the sample size is checked
  trusted:  # assumed [-] our surrogate: trees on log n_cr, less offset_power times the log of a closed-form estimate
    {trees: 600, learning_rate: 0.08, depth: 6, leaf_size: 3, offset_power: 0.98}
  fresh_designs: 8000  # assumed [-] designs between the grid's levels on which the surrogates are tested
  shortlist:
    loads: [5, 15, 40]  # assumed [-] required values of n_cr
    reliability: 0.999  # assumed [-] required under all the scatter
    samples: 1500  # assumed [-] solves of each importance-sampling check
  plane_stress:
    beams: config/data/fgp_beam_cases.csv  # assumed [path] beams to check by finite elements
    elements: [96, 8]  # assumed [-] biquadratic elements along the length and through the thickness
  case_defaults:  # assumed [-] stand in for columns that a table of beams lacks
    {support: SS, slenderness: 10, pattern: regular, porosity: 0, px: 0, pz: 0, taper: 0, width: 0}
  cases: config/data/fgp_beam_cases.csv  # assumed [path] table of beams to solve

snap_through:
  arch:
    ends: pinned  # assumed [-] pinned or clamped; the paper says fixed, but its formula is for pinned ends
    span: 6  # assumed [in] at which two terms hold 95 % of the thickness's variance, as the paper says
    rise: 0.2  # assumed [in] of the half sine
    width: 1  # assumed [in] of the section
    spring_scale: 500  # printed [lb/in] the end spring's stiffness is this over the compliance
    compliance: {mean: 0.0098, std: 0.0058}  # printed [-] lognormal; 0 is rigid
    modulus: {mean: 1.0e+7, std: 1.0e+6}  # printed [psi] lognormal
    thickness: {mean: 0.0684, std: 0.00684, correlation_length: 2.5, terms: 2}  # printed [in] a normal field
  load_record: null  # assumed [min, in, psi] a table of time, position and load; null makes the synthetic one
  synthetic:
    stations: 16  # printed [-] equally spaced, the ends included
    instants: 51  # printed [-] of the record
    step: 1  # assumed [min] between instants
    mean: 4  # assumed [psi] uniform pressure
    weights:  # assumed [-, -, psi] ARMA(1, 1) weights of the orthonormal constant, linear and quadratic shapes
      - {ar: 0.8, ma: 0.3, sigma: 1.0}
      - {ar: 0.6, ma: 0.2, sigma: 0.8}
      - {ar: 0.5, ma: -0.2, sigma: 0.5}
  feature_share: 0.99  # printed [-] of the sum of the singular values
  calibration:
    order: [1, 1]  # printed [-] p and q of each weight's ARMA model
    choose_order: false  # assumed [-] true takes the best order up to `order`, by the Bayesian information criterion
    likelihood: conditional  # printed [-] conditional is Eq 12; or exact
    walkers: 24  # assumed [-] of emcee's ensemble
    steps: 1500  # assumed [-] of each walker
  training:
    points: 500  # printed [-] Latin hypercube points, solved by finite elements
    reach: 3  # assumed [-] standard deviations either way; points from the distributions hold too few failures
  classifier:
    labels: threshold  # printed [-] threshold on the load factor, or kmeans on the deflection
    kernel: rbf  # assumed [-] rbf or linear
    penalty: 1  # recovered [-] weight of the slack variables: the default of MATLAB's fitcsvm
    folds: 10  # assumed [-] of the cross-validation that gives the misclassification and Eq 33
  horizon: 50  # printed [min] of the failure probability
  histories: 100000  # printed [-] sampled arches, each with its load history
  outer_loop: 200  # assumed [-] draws of the ARMA parameters in the double loop, which share the histories
  bootstrap: 100  # assumed [-] replicates of Eq 35
  bias_solves: 1000  # assumed [-] most finite element solves that measure the shallow theory's bias
  adaptive:
    initial: 100  # assumed [-] Latin hypercube solves
    solves: 500  # assumed [-] in all, as many as the paper's
    batch: 50  # assumed [-] solves a round
    widening: 2  # assumed [-] empirical factor on the Gaussian process's own band
  checked_seeds: 20  # assumed [-] repeats of the adaptive method in the target snap_through_seeds
  record_study:
    multiples: [1, 4, 16]  # assumed [-] lengths of record, against the present one
    draws: 40  # assumed [-] load models from each posterior
    histories: 5000  # assumed [-] for each of them
  cases: config/data/snap_through_cases.csv  # assumed [in, psi] your arches; by default the verification cases
