"""What a file of records holds, whichever reader found it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from loadatlas.datasets.readings import Element, Readings, Site, series_in
from loadatlas.datasets.records.result.account import Account
from loadatlas.datasets.records.result.kinds import combined, unused_winds
from loadatlas.datasets.records.spec import VariableSpec
from loadatlas.datasets.series import Series


@dataclass(frozen=True)
class RecordFile:
    series: list[Series]
    """At most one for each station and variable."""
    sites: list[Site]
    """The names and positions that the file itself gives."""
    notes: list[str]
    """Warnings for the user, such as a column that was left out for want of a unit."""
    is_station_list: bool = False
    without_values: tuple[str, ...] = ()
    """The stations that a table names, but gives no value for."""
    other_winds: tuple[Series, ...] = ()
    """Winds of other kinds than those in ``series``, such as daily peaks beside hourly reports."""
    accounts: tuple[Account, ...] = ()
    """What was taken for what, for the file or for each file of an archive."""


def record_file(
    readings: Iterable[Readings],
    sites: list[Site],
    notes: list[str],
    account: Account,
    stated: Sequence[VariableSpec] = (),
) -> RecordFile:
    """``stated`` is what the user says of the winds, which overrules what is usual for a format."""
    elements: dict[tuple[str, str], Element] = {}

    def noted() -> Iterator[Series]:
        for each in readings:
            for series in series_in(each, account.source):
                elements.setdefault((each.element.name, each.element.variable), each.element)
                yield series

    series, others = combined(noted())
    return RecordFile(
        [_as_stated(each, stated) for each in series],
        sites,
        notes + unused_winds(series, others),
        other_winds=tuple(others),
        accounts=(replace(account, elements=tuple(elements.values())),),
    )


def _as_stated(series: Series, variables: Sequence[VariableSpec]) -> Series:
    for each in (each for each in variables if each.variable == series.variable):
        if each.is_daily_peak is not None:
            series = replace(series, is_daily_peak=each.is_daily_peak, report_step_s=None)
        if each.averaging_s:
            series = replace(series, averaging_s=each.averaging_s, each_averaging_s=None)
    return series
