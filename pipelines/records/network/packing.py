"""Series as they lie in the cache: compressed, and hashed by what they hold."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import xxhash
from numpy.typing import NDArray

from loadatlas.datasets.quality.years import seconds
from loadatlas.datasets.series import Series

_CODEC = "lz4_raw"


@dataclass(frozen=True)
class Packed:
    variable: str
    count: int
    steps_s: NDArray[np.int64]
    """With ``repeats``, the intervals between times as runs; the first is counted from 1970."""
    repeats: NDArray[np.intp]
    values: NDArray[np.float64] | bytes
    """Compressed once they are pickled."""
    flagged: NDArray[np.intp]
    flags: NDArray[np.str_]
    averaging_s: float | None
    is_daily_peak: bool
    each_averaging_s: NDArray[np.float64] | None = None
    report_step_s: NDArray[np.float64] | None = None

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"values": pa.compress(self._floats().data, _CODEC, asbytes=True)}

    def _floats(self) -> NDArray[np.float64]:
        if isinstance(self.values, bytes):
            return np.frombuffer(pa.decompress(self.values, 8 * self.count, _CODEC), np.float64)
        return np.frombuffer(self.values.data.toreadonly(), np.float64)

    @property
    def digest(self) -> str:
        digest = xxhash.xxh3_128(f"{self.variable} {self.averaging_s} {self.is_daily_peak}".encode())
        for content in (self.steps_s.data, self.repeats.data, self._floats().data, self.flagged.data):
            digest.update(content)
        for name, own in (("averaging", self.each_averaging_s), ("reports", self.report_step_s)):
            digest.update(b"" if own is None else name.encode() + own.tobytes())
        digest.update("\n".join(self.flags.tolist()).encode())
        return digest.hexdigest()

    def _clock(self) -> NDArray[np.int64]:
        if len(self.steps_s) == 2 and self.repeats[0] == 1 and (step := self.steps_s[1]):
            return np.arange(self.steps_s[0], self.steps_s[0] + step * self.count, step)
        return np.repeat(self.steps_s, self.repeats).cumsum()

    def unpack(self, station_id: str, source: str) -> Series:
        flag = None
        if len(self.flagged):
            flag = np.zeros(self.count, self.flags.dtype)
            flag[self.flagged] = self.flags
        return Series(
            station_id,
            self.variable,
            self._clock().view("datetime64[s]"),
            self._floats(),
            flag,
            self.averaging_s,
            self.is_daily_peak,
            source,
            each_averaging_s=self.each_averaging_s,
            report_step_s=self.report_step_s,
        )


def pack(series: Series) -> Packed:
    clock = seconds(series.time)
    steps = np.empty_like(clock)
    steps[:1] = clock[:1]
    np.subtract(clock[1:], clock[:-1], out=steps[1:])
    is_edge = np.ones(len(steps) + 1, bool)
    np.not_equal(steps[1:], steps[:-1], out=is_edge[1:-1])
    (edges,) = is_edge.nonzero()
    flag = np.array([], np.str_) if series.flag is None else series.flag
    (flagged,) = (flag != "").nonzero()
    return Packed(
        series.variable,
        len(steps),
        steps[edges[:-1]],
        edges[1:] - edges[:-1],
        np.ascontiguousarray(series.value, np.float64),
        flagged,
        flag[flagged],
        series.averaging_s,
        series.is_daily_peak,
        series.each_averaging_s,
        series.report_step_s,
    )
