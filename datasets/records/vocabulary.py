"""Which variable a column's name stands for.

Every word of the name must be understood, so that soil temperature or new snow is never taken for the
variable that it resembles.
"""

import re
from dataclasses import dataclass
from functools import lru_cache

from loadatlas.datasets.tables.names import heading

_WORDS = {
    "snow": "snow|snowpack|сніг.*|снег.*|снеж.*",
    "depth": "depth|height|висота|глибина|высота",
    "thickness": "thickness|товщина|толщина",
    "water": "water|load|води|водний|вага|навантаження|воды",
    "equivalent": "equivalent|equiv|еквівалент|эквивалент|запаси?",
    "wind": "winds?|віт(ер|ру)|вет(ер|ра)",
    "speed": "speed|spd|velocity|швидкість|скорость",
    "gust": "gusts?|порив.*|порыв.*",
    "direction": "direction|dir|напрям(ок)?|направление",
    "temperature": "temperature|temp|t|tair|температура|темп|т",
    "ice": "ice|glaze|ожелед.*|гололеда",
    "mean": "mean|avg|average|середн.*|сер|средн.*",
    "min": "min|minimum|lowest|мін|мінімальна|мін[иі]мум|минимальная",
    "max": "max|maximum|highest|peak|макс|максимальн.*|максимум",
    "snow water": "swe|wteq|wesd|вологозапас",
    "snow depth": "snowdepth|snwd",
    "wind speed": "windspeed|wspd|ws",
    "wind direction": "winddirection|winddir|wdir|wd",
    "wind gust": "windgust|wpgt",
    "temperature mean": "tmean|tavg|tave|[tт]сер",
    "temperature min": "tmin|[tт]мін",
    "temperature max": "tmax|[tт]макс",
    "": "air|daily|day|of|in|at|the|on|ground|start|values|cover|wall|observed|measured|value|2m|10m"
    "|повітря|покрив.*|добова|за|добу|стінки|в|у|воздуха|покрова",
}
_PATTERNS = [(re.compile(pattern), meanings.split()) for meanings, pattern in _WORDS.items()]
_VARIABLES = {
    "snow_water_equivalent": ["snow water", "water equivalent", "snow water equivalent"],
    "snow_depth": ["snow depth", "snow thickness"],
    "wind_speed": ["wind speed", "wind", "speed"],
    "wind_gust": ["gust", "wind gust", "gust speed", "wind gust speed"],
    "wind_direction": ["wind direction", "direction"],
    "temperature": ["temperature"],
    "ice_thickness": ["ice thickness", "ice", "ice equivalent", "ice thickness equivalent"],
}
_BY_MEANINGS = {frozenset(each.split()): name for name, forms in _VARIABLES.items() for each in forms}
# The ground is not the air, and a wind at 2 m is far weaker than the standard one.
_MISLEADING = {"temperature": "ground", "wind_speed": "2m", "wind_gust": "2m"}
_STATISTICS = frozenset({"mean", "min", "max"})
_PERIOD = re.compile(r"\b(?:(\d+) ?(?:min|minutes?|хв)|(hourly))\b")


@dataclass(frozen=True)
class Meaning:
    variable: str
    statistic: str | None = None
    """``mean`` or ``max``, where the name says so."""
    averaging_s: float | None = None


def _meanings(word: str) -> list[str] | None:
    return next((each for pattern, each in _PATTERNS if pattern.fullmatch(word)), None)


def _is_length(name: str) -> bool:
    return heading(name).unit in ("cm", "in")


def resembled(name: str) -> str | None:
    """The variable that the known words of a name suggest. It is good for a hint, but not to read by."""
    words = [word for k, word in enumerate(heading(name).words) if not k or len(word) > 1]
    meanings = {meaning for word in words for meaning in _meanings(word) or ()}
    forms = [form for form in _BY_MEANINGS if form <= meanings]
    return _BY_MEANINGS[max(forms, key=len)] if forms else None


@lru_cache(maxsize=4096)
def meaning_of(name: str) -> Meaning | None:
    text = " ".join(heading(name).words).replace("grnd", "ground")
    period = _PERIOD.search(text)
    meanings: set[str] = set()
    for word in _PERIOD.sub("", text).split():
        if (found := _meanings(word)) is None:
            return None
        meanings.update(found)
    if {"direction", "gust"} <= meanings:
        meanings -= {"gust", "max"}
    variable = _BY_MEANINGS.get(frozenset(meanings - _STATISTICS))
    if meanings == {"snow"} and "on ground" in text.replace(" the", "") and _is_length(name):
        variable = "snow_depth"
    if _MISLEADING.get(variable or "") in text.split():
        return None
    statistic = next((each for each in ("min", "max", "mean") if each in meanings), None)
    if variable == "temperature":
        return Meaning(f"temperature_{statistic}" if statistic and not period else variable)
    if variable is None or statistic == "min":
        return None
    if variable == "wind_speed" and heading(name).unit in ("deg", "10 deg"):
        return Meaning("wind_direction")
    # "Hourly" alone says how often a wind is reported, not over what time it is averaged.
    minutes = period and variable == "wind_speed" and (period[1] or ("mean" in meanings and 60))
    averaging_s = 60.0 * int(minutes) if minutes else None
    return Meaning(variable, statistic, averaging_s)
