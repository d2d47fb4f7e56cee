"""The factors between a characteristic strength and a design one."""

from typing import Literal, get_args

import numpy as np

from loadatlas.stats.errors import RefusalError

Duration = Literal["permanent", "long", "medium", "short", "instant"]
Product = Literal[
    "solid", "glulam", "lvl", "plywood", "osb2", "osb3", "osb4", "particleboard4", "particleboard5",
    "particleboard6", "particleboard7", "hardboard", "mdf", "mdf_hls",
]  # fmt: skip

JOINT_GAMMA_M = 1.3

_WOOD = (0.60, 0.70, 0.80, 0.90, 1.10)
_WET_WOOD = (0.50, 0.55, 0.65, 0.70, 0.90)
_BOARD = ((0.30, 0.45, 0.65, 0.85, 1.10), (0.20, 0.30, 0.45, 0.60, 0.80))
_HEAVY_BOARD = ((0.40, 0.50, 0.70, 0.90, 1.10), (0.30, 0.40, 0.55, 0.70, 0.90))
_FIBREBOARD = ((0.20, 0.40, 0.60, 0.80, 1.10), (0.0, 0.0, 0.0, 0.45, 0.80))
_K_MOD: dict[str, tuple[tuple[float, ...], ...]] = {
    **dict.fromkeys(("solid", "glulam", "lvl", "plywood"), (_WOOD, _WOOD, _WET_WOOD)),
    **dict.fromkeys(("osb2", "particleboard4"), _BOARD[:1]),
    **dict.fromkeys(("particleboard5", "hardboard"), _BOARD),
    **dict.fromkeys(("osb3", "osb4", "particleboard7"), _HEAVY_BOARD),
    "particleboard6": _HEAVY_BOARD[:1],
    "mdf": _FIBREBOARD[:1],
    "mdf_hls": _FIBREBOARD,
}
_GAMMA_M = {"glulam": 1.25, **dict.fromkeys(("lvl", "plywood", "osb2", "osb3", "osb4"), 1.2)}
_K_DEF: dict[str, tuple[float, ...]] = {
    **dict.fromkeys(("solid", "glulam", "lvl"), (0.6, 0.8, 2.0)),
    "plywood": (0.8, 1.0, 2.5),
    **dict.fromkeys(("osb3", "osb4", "particleboard6", "particleboard7"), (1.5, 2.25)),
    **dict.fromkeys(("osb2", "particleboard4", "particleboard5", "hardboard"), (2.25, 3.0)),
    **dict.fromkeys(("mdf", "mdf_hls"), (3.0, 4.0)),
}


def modification_factor(product: Product, service_class: int, duration: Duration) -> float:
    """k_mod. EN 1995-1-1 Table 3.1."""
    rows = _K_MOD[product]
    factor = (
        rows[service_class - 1][get_args(Duration).index(duration)] if service_class <= len(rows) else 0.0
    )
    if not factor:
        raise RefusalError(f"{product} may not carry a {duration} load in service_class {service_class}.")
    return factor


def material_factor(product: Product) -> float:
    """γ_M. EN 1995-1-1 Table 2.3."""
    return _GAMMA_M.get(product, 1.3)


def creep_factor(product: Product, service_class: int) -> float:
    """k_def. EN 1995-1-1 Table 3.2; MDF has the larger one of medium fibreboard."""
    if service_class > len(_K_DEF[product]):
        raise RefusalError(f"{product} may not carry a load in service_class {service_class}.")
    return _K_DEF[product][service_class - 1]


def size_bonus(product: Product, depth_mm: float) -> float:
    """k_h on the bending and tensile strength of a small section. EN 1995-1-1 (3.1), (3.2); reconstructed."""
    reference_mm, power, most = (600, 0.1, 1.1) if product == "glulam" else (150, 0.2, 1.3)
    return float(np.clip((reference_mm / depth_mm) ** power, 1.0, most))


def glulam_depth_factor(depth_mm: float) -> float:
    """The reduction for deep glulam, from SNiP II-25-80."""
    return float(np.interp(depth_mm, (500, 600, 700, 800, 1000, 1250), (1.0, 0.96, 0.93, 0.90, 0.85, 0.80)))


def lamination_factor(lamella_mm: float) -> float:
    """k_lam for boards up to 42 mm, from SNiP II-25-80."""
    return float(np.interp(lamella_mm, (19, 26, 33, 42), (1.10, 1.05, 1.00, 0.95)))
