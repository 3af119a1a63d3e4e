# What the paper prints. These are inputs to the ledger, never results. docs/ledger.md explains the fields.
inputs:
  arch:
    arch:
      spring_scale: 500
      compliance: {mean: 0.0098, std: 0.0058}
      modulus: {mean: 1.0e+7, std: 1.0e+6}
      thickness: {mean: 0.0684, std: 0.00684, correlation_length: 2.5, terms: 2}
  record: {load_record: null, feature_share: 0.99}
  training:
    training: {points: 500}
  histories: {horizon: 50, histories: 100000}

claims:
  - claim: Share of the thickness's variance in two terms
    source: Section IV.A
    paper: "95"
    unit: "%"
    finding: field_share
    inputs: [arch]
    withheld: The paper gives no span, and we chose ours to match this share.
  - claim: Features that describe the record
    source: Section IV.B
    paper: "3"
    finding: features
    inputs: [record]
    withheld: The paper withholds its record, and our synthetic one is built from three shapes.
  - claim: Misclassification of the support vector machine
    source: Section IV.D
    paper: "3"
    unit: "%"
    finding: misclassified
    inputs: &training [arch, record, training]
    withheld: The share depends on the arch, the load and the range of the training points, none of which is given.
  - claim: The load factor is too irregular for a numerical surrogate
    source: Figure 4
    paper: true
    finding: irregular
    inputs: *training
    cause: >-
      The first instability is a continuous function of the inputs, with a ridge where the arch is symmetric. The
      paper's islands may come from its solver.
    evidence: On our arch a quadratic explains {{ quadratic_share | pct(1) }} of the variance of its logarithm.
  - claim: Kriging fails on the same training points
    source: Section IV.C
    paper: true
    finding: kriging_fails
    inputs: *training
    cause: Kriging learns from each load factor, of which the classifier sees only one bit.
    evidence: >-
      On our arch its median error is {{ kriging_error | f(1) }} %. It misclassifies {{ kriging_misclassified | f(1) }} %,
      and the classifier {{ misclassified | f(1) }} %.
  - claim: K-means on the deflection can label the points instead
    source: Section III.B
    paper: true
    finding: kmeans_serves
    inputs: *training
    cause: An arch that never snaps can still deflect far.
    evidence: It agrees with the threshold on {{ kmeans_agreement | pct(1) }} of them.
  - claim: The single loop gives the double loop's probability
    source: Eq 30 and 31
    paper: true
    finding: loops_agree
    inputs: &all [arch, record, training, histories]
    cause: They differ by more than three standard errors.
    evidence: >-
      They give {{ svm_single_loop | g }} ± {{ error.svm_single_loop | g(1) }} and
      {{ svm_double_loop | g }} ± {{ error.svm_double_loop | g(1) }}.
  - claim: The bootstrap's mean exceeds the plain estimate
    source: Figure 12
    paper: true
    finding: bootstrap_higher
    inputs: *all
    cause: The class probabilities are too sharp to add failures.
    evidence: >-
      It is {{ svm_bootstrap | g }} against {{ svm_single_loop | g }}, because each instant draws a new error, and a
      history fails if any of them does.
  - claim: The bootstrap bounds the failure probability
    source: Section IV.D
    paper: true
    finding: bootstrap_holds
    inputs: *all
    cause: Independent errors average out over the histories, while the classifier's true error is the same in all.
    evidence: Its mean is {{ bootstrap_ratio | f(1) }} times the best estimate.
  - claim: Months of direct Monte Carlo, at 2 minutes a solve
    source: Section IV.D
    paper: "5"
    finding: months
    inputs: [histories]
    evidence: >-
      That counts one solve a history. One for each instant would take {{ years_of_every_instant | f }} years.
      Shallow-arch theory does them all in seconds.
