"""The values that a tower's figures can take."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field

# The upper limits catch millimetres given for metres and per cent given for shares.
Width = Annotated[float, Field(ge=0.005, le=40)]
Height = Annotated[float, Field(ge=0, le=200)]
Length = Annotated[float, Field(ge=0.001, le=200)]
Wall = Annotated[float, Field(ge=0.5, le=200)]
Mass = Annotated[float, Field(ge=0, le=1e9)]
Positive = Annotated[float, Field(ge=1e-3, le=1e9)]
Coefficient = Annotated[float, Field(ge=0.001, le=5)]
YieldStress = Annotated[float, Field(ge=150, le=1200)]


def _text(value: Any) -> Any:
    return str(value) if isinstance(value, int) else value


AS_TEXT = BeforeValidator(_text)
"""For a label such as "0", which a file may give as a number."""
