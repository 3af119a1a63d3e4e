"""Merge the user's settings into the defaults, and validate them."""

from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from pathlib import Path
from typing import Any, get_args

import yaml
from pydantic import BaseModel, ValidationError

from betaflow.config.base import File
from betaflow.config.schema import Config
from betaflow.errors import InputError

DEFAULTS = Path("config/config.yaml")


class _UniqueKeyLoader(getattr(yaml, "CSafeLoader", yaml.SafeLoader)):  # type: ignore[misc]
    """Plain YAML keeps the last of two equal keys without a word."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> Any:
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode):
                if key.value in seen:
                    raise yaml.MarkedYAMLError(None, None, f"duplicate key '{key.value}'", key.start_mark)
                seen.add(key.value)
        return super().construct_mapping(node, deep)


def read_yaml(path: Path) -> Any:
    try:
        return yaml.load(path.read_bytes(), _UniqueKeyLoader)
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise InputError(f"{path}{line}: {error.problem}") from None
    except yaml.YAMLError as error:
        raise InputError(f"{path}: {error}") from None


def merge(defaults: Any, changes: Any) -> Any:
    """`changes` laid over `defaults`, mapping by mapping."""
    if not (isinstance(defaults, Mapping) and isinstance(changes, Mapping)):
        return None if changes == "null" else changes  # `--config` delivers null as text
    return {**defaults, **{key: merge(defaults.get(key), value) for key, value in changes.items()}}


def lookup(settings: Mapping[str, Any], key: str) -> Any:
    """The value of a dotted key."""
    value: Any = settings
    for part in key.split("."):
        value = value[part]
    return value


def load_config(root: Path, changes: Mapping[str, Any]) -> dict[str, Any]:
    """The validated settings as plain data: the defaults under `root`, with the user's `changes`."""
    defaults = read_yaml(root / DEFAULTS)
    try:
        config = Config.model_validate(merge(defaults, changes))
    except ValidationError as error:
        raise InputError(_report(map(_explain, error.errors()))) from None
    settings = config.model_dump(mode="json")
    for key in _file_keys(config):
        section, _, name = key.rpartition(".")
        path = lookup(settings, key)
        # The project's own tables are found from any working folder.
        if not Path(path).exists() and path.startswith("config/") and (root / path).is_file():
            path = lookup(settings, section)[name] = str(root / path)
        if not Path(path).is_file():
            raise InputError(_report([f"{key}: there is no file '{path}' in {Path.cwd()}"]))
    return settings


def _report(problems: Any) -> str:
    return "\n  ".join(["The configuration is not valid.", *problems])


def _file_keys(model: BaseModel, prefix: str = "") -> Iterator[str]:
    for name, field in type(model).model_fields.items():
        value = getattr(model, name)
        if isinstance(value, BaseModel):
            yield from _file_keys(value, f"{prefix}{name}.")
        elif File in field.metadata and value is not None:
            yield prefix + name


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)


def _valid_names(location: tuple[Any, ...]) -> list[str]:
    """The keys allowed in the mapping at `location`. List indices and the user's own names are skipped."""
    model: type[BaseModel] = Config
    for part in location:
        if part in model.model_fields:
            model = next(_models_in(model.model_fields[part].annotation), model)
    return list(model.model_fields)


def _explain(error: Mapping[str, Any]) -> str:
    location, value = error["loc"], error["input"]
    key = ".".join(map(str, location))
    if error["type"] in ("extra_forbidden", "invalid_key"):
        names = _valid_names(location[:-1])
        nearest = get_close_matches(str(location[-1]), names, n=1, cutoff=0)[0]
        return f"{key}: unknown key. The nearest valid name is '{nearest}' (valid here: {', '.join(names)})"
    if error["type"] == "missing":
        return f"{key}: a value is required"
    cause = error["msg"].removeprefix("Value error, ").removeprefix("Input ")
    if error["type"] == "model_type":
        cause = f"should be a mapping of {', '.join(_valid_names(location))}"
    if error["type"] == "literal_error":
        choices = error["ctx"]["expected"].split("'")[1::2]
        if nearby := get_close_matches(str(value), choices, n=1, cutoff=0):
            return f"{key}: {cause}, not {value!r}. The nearest valid name is '{nearby[0]}'"
    return f"{key}: {cause}" if isinstance(value, Mapping) else f"{key}: {cause} (got {value!r})"
