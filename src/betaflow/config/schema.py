"""The whole configuration."""

from typing import Annotated

from pydantic import Field

from betaflow.config.base import Integer, Section
from betaflow.config.bayesopt import Bayesopt
from betaflow.config.fgp_beam import FgpBeam
from betaflow.config.mmto import Mmto
from betaflow.config.reliability import Reliability
from betaflow.config.snap_through import SnapThrough
from betaflow.config.tapered_beam import TaperedBeam


class Config(Section):
    seed: Annotated[Integer, Field(ge=0)]
    # Braces would be read as wildcards in the rules' paths.
    results: Annotated[str, Field(pattern=r"^[^{}]+$")]
    tapered_beam: TaperedBeam
    fgp_beam: FgpBeam
    snap_through: SnapThrough
    bayesopt: Bayesopt
    mmto: Mmto
    reliability: Reliability


STUDIES = tuple(name for name in Config.model_fields if name not in ("seed", "results"))
