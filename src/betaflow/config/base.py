"""Building blocks of the schema."""

from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field


class Section(BaseModel):
    """A mapping of the config. Defaults live in config/config.yaml alone."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


def _number(value: Any) -> Any:
    """Refuse booleans, and read text such as 1e7, which YAML and `--config` deliver as a string."""
    if isinstance(value, bool):
        raise ValueError("should be a number")
    if isinstance(value, str) and not value.isdecimal():
        try:
            return float(value)
        except ValueError:
            raise ValueError("should be a number") from None
    return value


def _ascending(bounds: tuple[float, float]) -> tuple[float, float]:
    if bounds[0] >= bounds[1]:
        raise ValueError("should be [lower, upper] with lower below upper")
    return bounds


def _sorted_levels(values: list[Any]) -> list[Any]:
    if len(set(values)) < len(values):
        raise ValueError("should not repeat a value")
    return sorted(values)


T = TypeVar("T")
# A list whose order means nothing.
Levels = Annotated[list[T], Field(min_length=1), AfterValidator(_sorted_levels)]

Real = Annotated[float, BeforeValidator(_number)]
Positive = Annotated[Real, Field(gt=0)]
NonNegative = Annotated[Real, Field(ge=0)]
Probability = Annotated[Real, Field(gt=0, lt=1)]
# Beyond this coefficient of variation, a normal dimension is negative too often.
Variation = Annotated[Real, Field(ge=0, le=0.2)]
Poisson = Annotated[Real, Field(ge=0, lt=0.5)]
Share = Annotated[Real, Field(ge=0, le=1)]

Integer = Annotated[int, BeforeValidator(_number)]
Count = Annotated[Integer, Field(ge=1)]
Points = Annotated[Integer, Field(ge=2, le=100_000)]
Samples = Annotated[Integer, Field(ge=100, le=10**10)]

PositiveRange = Annotated[tuple[Positive, Positive], AfterValidator(_ascending)]
NonNegativeRange = Annotated[tuple[NonNegative, NonNegative], AfterValidator(_ascending)]


class File:
    """Marks a key whose value names an input file."""


InputFile = Annotated[str, Field(min_length=1), File]
OptionalFile = Annotated[Annotated[str, Field(min_length=1)] | None, File]
