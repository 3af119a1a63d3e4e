"""The whole configuration."""

from typing import Annotated

from pydantic import BeforeValidator, Field

from betaflow.config.base import Integer, Positive, Section
from betaflow.config.bayesopt import Bayesopt
from betaflow.config.fgp_beam import FgpBeam
from betaflow.config.mmto import Mmto
from betaflow.config.reliability import Reliability
from betaflow.config.snap_through import SnapThrough
from betaflow.config.tapered_beam import TaperedBeam

Label = Annotated[
    str,
    BeforeValidator(lambda value: str(value) if type(value) is int else value),
    Field(pattern=r"^[\w.,:@+-]+$"),
]


class Cluster(Section):
    account: Label | None
    partition: Label | None
    minutes_a_simulation: Positive


class Config(Section):
    seed: Annotated[Integer, Field(ge=0)]
    # Braces would be read as wildcards in the rules' paths.
    results: Annotated[str, Field(pattern=r"^[^{}]+$")]
    cluster: Cluster
    tapered_beam: TaperedBeam
    fgp_beam: FgpBeam
    snap_through: SnapThrough
    bayesopt: Bayesopt
    mmto: Mmto
    reliability: Reliability


STUDIES = tuple(name for name in Config.model_fields if name not in ("seed", "results", "cluster"))
