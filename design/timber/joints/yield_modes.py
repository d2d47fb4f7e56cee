"""Johansen's failure modes of one dowel in one shear plane, in N and mm. EN 1995-1-1 8.2.2 and 8.2.3.

Each is a formula of the diameter d, the yield moment M_y, and the embedment strength f_h,1 and the thickness
t_e,1 of the first timber; f_h,2 and t_e,2 are those of the second, with β = f_h,2/f_h,1 and r = t_e,2/t_e,1.
"""

from typing import NamedTuple


class Mode(NamedTuple):
    formula: str
    has_rope: bool = True
    """The dowel tilts or bends, so its pull adds to the capacity."""


Modes = dict[str, Mode]

_CRUSHING = "f_h,1 t_e,1 d"
_HINGES = "√(M_y f_h,1 d)"

SINGLE_SHEAR: Modes = {
    "a": Mode(_CRUSHING, has_rope=False),
    "b": Mode("f_h,2 t_e,2 d", has_rope=False),
    "c": Mode(f"{_CRUSHING} (√(β + 2 β² (1 + r + r²) + β³ r²) − β (1 + r))/(1 + β)"),
    "d": Mode(f"1.05 {_CRUSHING} (√(2 β (1 + β) + 4 β (2 + β) M_y/(f_h,1 d t_e,1²)) − β)/(2 + β)"),
    "e": Mode("1.05 f_h,1 t_e,2 d (√(2 β² (1 + β) + 4 β (1 + 2 β) M_y/(f_h,1 d t_e,2²)) − β)/(1 + 2 β)"),
    "f": Mode(f"1.15 √(4 β/(1 + β)) {_HINGES}"),
}
"""Timber to timber. Modes c, d and e are reconstructed."""

DOUBLE_SHEAR: Modes = {
    "a": SINGLE_SHEAR["a"],
    "b": Mode("0.5 f_h,2 t_e,2 d", has_rope=False),
    "d": SINGLE_SHEAR["d"],
    "f": SINGLE_SHEAR["f"],
}
"""Timber to timber. Reconstructed."""

CENTRAL_PLATE: Modes = {
    "crushing": Mode(_CRUSHING, has_rope=False),
    "one hinge": Mode(f"{_CRUSHING} (√(2 + 4 M_y/(f_h,1 d t_e,1²)) − 1)"),
    "two hinges": Mode(f"2.3 {_HINGES}"),
}


def outer_plates(planes: int, *, is_thick: bool) -> Modes:
    """One plate or two. A plate is thin up to half of the diameter and thick from the diameter."""
    if is_thick and planes == 1:
        return CENTRAL_PLATE
    return {
        "crushing": Mode(f"{0.4 if planes == 1 else 0.5} {_CRUSHING}", has_rope=False),
        "hinges": Mode(f"2.3 {_HINGES}" if is_thick else f"1.15 √(2) {_HINGES}"),
    }
