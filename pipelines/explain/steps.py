"""The steps of an explanation, and the run's tables that they quote."""

from dataclasses import dataclass, field

import pandas as pd

from loadatlas.outputs.store.reading import StoredRun


@dataclass(frozen=True)
class Step:
    """One link between a design value and its inputs."""

    name: str
    """What the step is, for programs: mostly the name of the table that ``rows`` come from."""
    load: str
    station_id: str
    """Empty for a step of the map or the site."""
    title: str
    rows: pd.DataFrame
    notes: tuple[str, ...] = ()


@dataclass
class Tables:
    """A stored run whose tables are read once. One that it lacks has no rows."""

    run: StoredRun
    not_recorded: dict[str, None] = field(default_factory=dict)
    _read: dict[str, pd.DataFrame] = field(default_factory=dict)

    @property
    def is_first_format(self) -> bool:
        return bool(self.run.manifest["format_version"] == 1)

    def rows(self, name: str, **wanted: str | list[str]) -> pd.DataFrame:
        """The rows with these values, without the columns that are then all alike."""
        if not self.run.has(name):
            return pd.DataFrame()
        if name not in self._read:
            self._read[name] = self.run.table(name)
        rows = self._read[name]
        for column, value in wanted.items():
            rows = rows[rows[column].isin([value] if isinstance(value, str) else value)]
        fixed = [column for column, value in wanted.items() if isinstance(value, str)]
        return rows.drop(columns=fixed).reset_index(drop=True)

    def lacks(self, what: str) -> None:
        """Note what the run's release did not store."""
        self.not_recorded[what] = None
