"""The colours of zones, the same in print and on the page.

Each ramp darkens steadily, so that it reads in greyscale and to colour-blind eyes.
"""

import numpy as np

_RAMPS = {
    "blues": ("#f6f9e4", "#cfe8cf", "#93cfca", "#57a9c9", "#3b7bb8", "#3a4f9c", "#35245f"),
    "greens": ("#faf7dc", "#dde9ac", "#a8d08d", "#68b286", "#338f83", "#1f6872", "#1b3f55"),
    "purples": ("#f4f7fa", "#d3e0ef", "#aebfe0", "#9596cd", "#8769b4", "#75408f", "#4e1d5c"),
    "reds": ("#fdf6dd", "#fbdf9f", "#f6b66b", "#ea8750", "#d25645", "#a32f45", "#661a3d"),
}


def zone_colours(ramp: str, count: int) -> list[str]:
    """Hex colours for the zones that occur on a map, from the mildest. A load's definition names its ramp."""
    stops = np.array([list(bytes.fromhex(colour[1:])) for colour in _RAMPS[ramp]])
    # A few zones keep to the lighter part, on which stations and labels stand out.
    positions = np.linspace(0.03, min(0.17 * count, 1.0), count) * (len(stops) - 1)
    channels = [np.interp(positions, np.arange(len(stops)), stops[:, channel]) for channel in range(3)]
    return ["#" + bytes(rgb).hex() for rgb in np.rint(channels).astype(int).T.tolist()]
