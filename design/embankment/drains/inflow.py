"""The inflow through the floor of a trench drain."""

import math

import numpy as np
from scipy.optimize import brentq
from scipy.special import ellipj, ellipk, ellipkm1

from loadatlas.stats.errors import RefusalError

_ALPHAS = (0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.92, 0.94, 0.96, 0.98, 1.0)
_EFFECTIVE_BETAS = (0.33, 0.43, 0.52, 0.65, 0.71, 0.80, 0.85, 0.90, 0.97, 1.09, 1.32)
_LARGEST_CHART_BETA = 3.0
# Over a thin layer, the part of the floor beyond twice its depth takes no water.
_WIDEST_FLOOR_ALPHA = 0.6


def chart_flow(alpha: float, beta: float) -> float:
    """Chugaev's q_r at α = L/(L + a) and β = L/T, by conformal mapping in place of his lost charts."""
    if beta == 0:
        image = math.sin(math.pi * alpha / 2) ** 2
    else:
        p = float(
            brentq(lambda p: ellipkm1(p) / (2 * ellipk(p)) - alpha / beta, 1e-300, 1 - 1e-15, xtol=1e-15)
        )
        sine, modulus = float(ellipj(float(ellipk(p)) * (2 * alpha - 1), p)[0]), math.sqrt(p)
        image = (1 + sine) * (1 + modulus) / (2 * (1 + modulus * sine))
    return float(ellipkm1(image) / ellipk(image))


def reduced_flow(reach_m: float, below_m: float, half_width_m: float) -> float:
    """q_r through the floor of a drain that stops ``below_m`` above the aquiclude."""
    alpha, beta = reach_m / (reach_m + half_width_m), reach_m / below_m
    if alpha < _ALPHAS[0]:
        raise RefusalError(
            f"the drawdown curve reaches {reach_m:.2f} m, less than half of the trench's width, so the "
            "floor's inflow is not covered. Give reduced_flow."
        )
    if beta < np.interp(alpha, _ALPHAS, _EFFECTIVE_BETAS):
        return chart_flow(alpha, 0)
    if beta <= _LARGEST_CHART_BETA:
        return chart_flow(alpha, beta)
    near_m = _LARGEST_CHART_BETA * below_m
    near = chart_flow(max(near_m / (near_m + half_width_m), _WIDEST_FLOOR_ALPHA), _LARGEST_CHART_BETA)
    return near / ((beta - _LARGEST_CHART_BETA) * near + 1)
