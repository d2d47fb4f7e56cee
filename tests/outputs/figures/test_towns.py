import pandas as pd
import shapely
from matplotlib.figure import Figure

from loadatlas.outputs.figures.zoning.projection import Projection
from loadatlas.outputs.figures.zoning.towns import draw_towns


def test_a_sheet_names_the_large_towns_inside_its_frame_and_no_suburb():
    rows = [("Suburb", 50.0, 20.1, 9e4), ("City", 50.0, 20.0, 1e6), ("At the eastern edge", 50.0, 24.0, 5e3)]
    towns = pd.DataFrame(rows, columns=["name", "latitude", "longitude", "population"])
    axes = Figure().add_subplot(xlim=(-300, 300), ylim=(-300, 300))
    draw_towns(axes, towns, projection := Projection(shapely.box(16, 48, 24, 52)), km_per_in=100)
    assert [text.get_text() for text in axes.texts] == ["City", "At the eastern edge"]
    assert axes.texts[1].get_position()[0] < projection.xy(24.0, 50.0)[0]
