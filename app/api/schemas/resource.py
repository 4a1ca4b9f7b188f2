from typing import Annotated

from pydantic import AfterValidator, BaseModel, ConfigDict


def _whole_as_integer(value: float) -> float:
    return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 2**53 else value


Value = Annotated[int | float, AfterValidator(_whole_as_integer)]
"""A makespan reads 930, not 930.0."""


class Resource(BaseModel):
    model_config = ConfigDict(use_attribute_docstrings=True, json_schema_serialization_defaults_required=True)
