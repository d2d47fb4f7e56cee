"""The kinds of check that a file can name."""

from functools import cache
from pkgutil import resolve_name
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from loadatlas.design.inputs import Check

# Named, not imported, so that a project with no checks loads none of them.
KINDS = {
    "rafter": "timber.members.roof:Rafter",
    "purlin": "timber.members.roof:Purlin",
    "batten": "timber.members.roof:Batten",
    "deck": "timber.members.roof:Deck",
    "beam": "timber.members.beam:Beam",
    "tie": "timber.members.axial:Tie",
    "column": "timber.members.axial:Column",
    "box_column": "timber.members.box_column:BoxColumn",
    "tapered_beam": "timber.members.tapered:TaperedBeam",
    "built_up_beam": "timber.members.built_up:BuiltUpBeam",
    "bearing": "timber.joints.bearing:Bearing",
    "shear_plane": "timber.joints.bearing:ShearPlane",
    "notch": "timber.joints.notch:Notch",
    "nails": "timber.joints.nails:Nails",
    "nail_withdrawal": "timber.joints.nails:NailWithdrawal",
    "purlin_splice": "timber.joints.nails:PurlinSplice",
    "bolts": "timber.joints.fasteners:Bolts",
    "column_base": "timber.joints.column_base:ColumnBase",
    "plastic_bar": "timber.plastics.members:PlasticBar",
    "plastic_anchorage": "timber.plastics.members:PlasticAnchorage",
    "corrugated_sheet": "timber.plastics.members:CorrugatedSheet",
    "air_shell": "timber.plastics.air:AirShell",
    "air_tube": "timber.plastics.air:AirTube",
    "slope": "embankment.slope.plain:Slope",
    "embankment": "embankment.flood_plain:Embankment",
    "berm": "embankment.berm:Berm",
    "slabs": "embankment.slabs:Revetment",
    "stress": "embankment.stress:Stress",
    "fill_density": "embankment.density:FillDensity",
    "drain": "embankment.drains.trench:Drain",
    "pipe": "embankment.drains.pipe:DrainPipe",
    "frost_cushion": "embankment.cushion:FrostCushion",
}


@cache
def model_of(kind: str) -> "type[Check]":
    model: type[Check] = resolve_name(f"loadatlas.design.{KINDS[kind]}")
    return model
