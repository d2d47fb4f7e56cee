"""Records what desssign 0.0.14 (MIT, D. Beránek) gives for a sweep of buildings, as desssign_sweep.csv.

It needs numpy 1, so it is no dependency of the tests. To record again:

    pip install --no-deps desssign==0.0.14 framesss aenum && python tests/design/buildings/record_peer.py
"""

import csv
import random
from pathlib import Path

from desssign.loads.snow.constants import SNOW_LOAD_ON_THE_GROUND
from desssign.loads.snow.snow_load import calculate_snow_load_on_the_roof
from desssign.loads.wind.roofs import DuopitchRoof, FlatRoof

GABLE = ("zones_x_neg_neg", "zones_wind_x_neg_pos", "zones_wind_x_pos_neg", "zones_wind_x_pos_pos")


def _zone(label, cases):
    """Its whole area on plan, and its least and greatest pressure in any case."""
    area = sum(zone.b_x * zone.b_y for zone in cases[0] if zone.roof_zone == label)
    pressures = [zone.w_e for zones in cases for zone in zones if zone.roof_zone == label]
    return f"{label} {area:.2f} {min(pressures):.1f} {max(pressures):.1f}"


def buildings(count=60):
    pick = random.Random(1)
    for number in range(count):
        width, length = pick.randrange(8, 25), pick.randrange(10, 70)
        pitch = 0 if number % 3 == 0 else pick.choice([5, 8, 12, 15, 18, 22, 27, 30, 35, 40, 45, 60])
        height = round(pick.uniform(3, 12) + width / 2 * pitch / 34, 1)
        parapet = round(height * pick.uniform(0.025, 0.1), 2) if number % 6 == 0 else 0
        zone, terrain = pick.choice(["I", "II", "III", "IV", "V"]), pick.choice(["O", "I", "II", "III", "IV"])
        if pitch:
            roof = DuopitchRoof(zone, terrain, width, length, height, pitch)
            sides = {"left": GABLE, "front": ("zones_wind_y",)}
        else:
            kind = "with parapets" if parapet else "sharp eaves"
            roof = FlatRoof(kind, zone, terrain, width, length, height, parapet)
            sides = {
                side: (f"zones_{a}_neg_neg", f"zones_{a}_neg_pos")
                for side, a in (("left", "x"), ("front", "y"))
            }
        snow = SNOW_LOAD_ON_THE_GROUND[zone], calculate_snow_load_on_the_roof(pitch, zone, "normal")
        for side, names in sides.items():
            cases = [zones for name in names if (zones := getattr(roof, name))]
            ranges = "; ".join(_zone(label, cases) for label in dict.fromkeys(z.roof_zone for z in cases[0]))
            inputs = (width, length, height, pitch, parapet, terrain.replace("O", "0"), roof.wind_load.v_b)
            yield (
                *inputs,
                round(1e3 * snow[0]),
                round(1e3 * snow[1], 1),
                round(roof.wind_load.q_p, 1),
                side,
                ranges,
            )


if __name__ == "__main__":
    with Path(__file__).with_name("desssign_sweep.csv").open("w", newline="") as file:
        header = "width length height pitch parapet terrain speed ground_pa snow_pa peak_pa side zones"
        csv.writer(file, lineterminator="\n").writerows([header.split(), *buildings()])
