"""Names that all rules use."""

from betaflow.pipeline.plan import RUN_STEP, needs

ENVIRONMENT = str(ROOT.resolve() / "environment.yml")
LEDGER = str(Path(SETTINGS["results"]) / "claims.parquet")
PAGE = str(Path(SETTINGS["results"]) / "index.html")

# The user's tables are read first, so that a bad row stops the run before any long work.
FIRST = 100
# The longest chains of jobs start next, so that no core waits for them at the end.
LONG = 50


wildcard_constraints:
    study="|".join(STUDIES),
    problem="[^/]+",
    target="[0-9.e-]+",
