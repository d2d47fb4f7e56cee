"""The keys that say how to read a table or a record, wherever a TOML file names one."""

from typing import TYPE_CHECKING, Any, Literal

from pydantic import Field, ValidationInfo, field_validator

from loadatlas.pipelines.base.settings import Settings

if TYPE_CHECKING:
    from loadatlas.datasets.records import RecordSpec, VariableSpec
    from loadatlas.datasets.tables import TableOptions


class TableKeys(Settings):
    """Each key settles what the file's content may leave open."""

    sheet: str | int | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: Literal[".", ","] | None = None
    day_first: bool | None = None
    date_format: str | None = None
    header_row: int | None = Field(default=None, ge=0)
    missing: tuple[str | float, ...] = ()
    zero: tuple[str | float, ...] = ()
    flag_column: str | None = None
    good_flags: tuple[str | int, ...] = ()

    @field_validator("missing", "zero", "good_flags", mode="before")
    @classmethod
    def _one_or_many(cls, given: Any) -> Any:
        return given if isinstance(given, list | tuple) else [given]

    @field_validator("encoding", "separator")
    @classmethod
    def _is_usable(cls, given: Any, about: ValidationInfo) -> Any:
        from loadatlas.datasets.tables import TableOptions

        TableOptions(**{str(about.field_name): given})
        return given

    def table_options(self) -> "TableOptions":
        from loadatlas.datasets.tables import TableOptions

        keys = {name: getattr(self, name) for name in TableKeys.model_fields}
        for name in ("missing", "zero", "good_flags"):
            keys[name] = tuple(map(str, keys[name]))
        return TableOptions(**keys)


class VariableKeys(Settings):
    """``variables.<name>``: where a variable stands in the file, and what its numbers are."""

    column: str | None = None
    unit: str | None = None
    averaging_s: float | None = Field(default=None, gt=0)
    is_daily_peak: bool | None = None


def _variable_specs(variables: dict[str, VariableKeys]) -> tuple["VariableSpec", ...]:
    from loadatlas.datasets.records import VariableSpec

    return tuple(VariableSpec(name, **dict(keys)) for name, keys in variables.items())


class RecordKeys(TableKeys):
    """The keys for a file of records. Those that are not set are found from its content."""

    variables: dict[str, VariableKeys] = Field(default_factory=dict)
    format: str | None = None
    station_id: str | None = Field(default=None, coerce_numbers_to_str=True)
    station_column: str | None = None
    time_column: str | tuple[str, ...] | None = None
    box: tuple[float, float, float, float] | None = None

    @field_validator("variables", mode="before")
    @classmethod
    def _column_alone(cls, given: Any) -> Any:
        """``snow_depth = "hs_cm"`` is short for ``{ column = "hs_cm" }``."""
        if not isinstance(given, dict):
            return given
        return {name: {"column": keys} if isinstance(keys, str) else keys for name, keys in given.items()}

    @field_validator("variables")
    @classmethod
    def _are_known(cls, given: dict[str, VariableKeys]) -> dict[str, VariableKeys]:
        _variable_specs(given)
        return given

    @field_validator("format")
    @classmethod
    def _is_known(cls, given: str | None) -> str | None:
        from loadatlas.datasets.records import RecordSpec

        return RecordSpec(format=given).format

    @field_validator("box")
    @classmethod
    def _is_on_earth(cls, given: Any) -> Any:
        from loadatlas.datasets.records import RecordSpec

        return RecordSpec(box=given).box

    def record_spec(self) -> "RecordSpec":
        from loadatlas.datasets.records import RecordSpec

        return RecordSpec(
            variables=_variable_specs(self.variables),
            format=self.format,
            station_id=self.station_id,
            station_column=self.station_column,
            time_column=self.time_column,
            box=self.box,
            table=self.table_options(),
        )
