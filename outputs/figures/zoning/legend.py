"""The legend of a printed map. Its axes count in rows, downwards from the top."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from loadatlas.outputs.figures.canvas import GREY, INK, RED
from loadatlas.outputs.figures.zoning.content import MapContent

STATION: dict[str, Any] = {"marker": "o", "ms": 2.8, "mfc": "white", "mec": INK, "mew": 0.5, "ls": ""}
UNSAFE_STATION: dict[str, Any] = {"marker": "^", "ms": 4.6, "mfc": RED, "mec": "white", "mew": 0.4, "ls": ""}
HATCH: dict[str, Any] = {
    "hatch": "/////",
    "facecolor": "none",
    "edgecolor": (0.12, 0.16, 0.2, 0.5),
    "linewidth": 0,
}

_ROW_IN = 0.2
_ROWS_BESIDE_ZONES = 7


def draw_legend(axes: Axes, content: MapContent, height_in: float, heading: str = "") -> None:
    zones = content.zones[::-1]
    rows = max(height_in / _ROW_IN, len(zones) + _ROWS_BESIDE_ZONES)
    size = min(7.5, 62 * height_in / rows)
    axes.set(xlim=(0, 1), ylim=(rows, 0))
    axes.set_axis_off()

    def write(x: float, row: float, text: str, align: str = "left", **style: Any) -> None:
        axes.text(x, row + 0.5, text, ha=align, va="center", size=size, color=INK).set(**style)

    write(0, 0, "Zone", weight="bold")
    write(0.7, 0, heading or ("Value" if content.unit == "1" else content.unit), "right", weight="bold")
    write(1, 0, "Area", "right", weight="bold")
    axes.plot([0, 1], [1, 1], color=INK, lw=0.5)
    total_km2 = sum(zone.area_km2 for zone in zones)
    for position, zone in enumerate(zones):
        row, share = position + 1.3, 100 * zone.area_km2 / total_km2
        # The colour stands between the number and the value, which would otherwise read as one figure.
        write(0.1, row, str(zone.number), "right")
        axes.add_patch(Rectangle((0.13, row), 0.14, 1, fc=zone.colour, ec=INK, lw=0.3, clip_on=False))
        write(0.7, row, zone.label, "right")
        write(1, row, "<1 %" if share < 0.95 else f"{share:.0f} %", "right", color=GREY)

    row = len(zones) + 2.1
    axes.plot([0.1], [row + 0.5], **STATION)
    write(0.26, row, "Station", size=0.9 * size)
    axes.plot([0.1], [row + 1.85], **UNSAFE_STATION)
    write(0.26, row + 1.35, "Station more severe\nthan its zone", size=0.9 * size)
    if (content.extrapolated == 1).any():
        axes.add_patch(Rectangle((0, row + 2.9), 0.2, 1, **HATCH, clip_on=False)).set_linewidth(0.3)
        write(0.26, row + 3.1, "Extrapolated: beyond\nthe stations’ reach\nor elevations", size=0.9 * size)
