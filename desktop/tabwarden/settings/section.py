"""The base of each feature's settings."""

from typing import ClassVar

from pydantic import BaseModel, ConfigDict


class Section(BaseModel):
    """The window builds its form from the fields: give each a `title`, and numbers their bounds.

    A field is a bool, a number, a `Literal` of choices, a string or a list of strings.
    """

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    heading: ClassVar[str]
