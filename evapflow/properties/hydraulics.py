"""How liquor and vapor move in a body. Units: m, m/s, kg/m³, mPa·s, N/m, kPa and °C.

Minton is his Handbook of Evaporation Technology (1986).
"""

from evapflow.properties import water
from evapflow.properties.algebra import Expr, sqrt
from evapflow.properties.films import GRAVITY, LAMINAR, blend, magnitude

# F of Minton eq. 14.2, m/s: 0.35 ft/s through a mesh pad and 0.2 in an open vertical vessel.
SEPARATOR_FACTORS = {"mesh": 0.10668, "open": 0.06096}


def head_rise(saturation: Expr, density: Expr, depth: Expr) -> Expr:
    """The rise in boiling point at a depth under the surface, K: Tsat(p + ρ·g·depth) − Tsat(p).

    >>> round(head_rise(100, 958.4, 1), 1), round(head_rise(50, 988, 1), 1)
    (2.5, 12.2)
    """
    weight = 1e-3 * density * GRAVITY * magnitude(depth, 1e-9)
    return water.saturation_temperature(water.saturation_pressure(saturation) + weight) - saturation


def forming_rate(viscosity: Expr, density: Expr, surface_tension: Expr) -> Expr:
    """The least flow that spreads into a film, kg/(m·s): 0.5086·(μ·ρ·σ³)^0.2 in SI.

    Minton eq. 7.41, for vertical tubes. He gives no range.

    >>> round(forming_rate(0.2816, 958.4, 0.05891), 4)  # water at 100 °C
    0.0716
    """
    return 0.5086 * (1e-3 * viscosity * density * surface_tension**3) ** 0.2


def keeping_rate(viscosity: Expr, density: Expr, surface_tension: Expr) -> Expr:
    """The least flow that keeps a film whole once it is formed. Minton eq. 7.42.

    >>> round(keeping_rate(0.2816, 958.4, 0.05891), 4)
    0.0088
    """
    return 2.4 / 19.5 * forming_rate(viscosity, density, surface_tension)


def film_thickness(film_flow: Expr, viscosity: Expr, density: Expr) -> Expr:
    """Nusselt's laminar film: (3·μ·Γ/(ρ²·g))^(1/3), Γ in kg/(m·s). A turbulent film is thicker.

    >>> round(1e3 * film_thickness(0.1, 1.002, 998.2), 2)  # mm
    0.31
    """
    return (3e-3 * viscosity * magnitude(film_flow, 1e-9) / (density**2 * GRAVITY)) ** (1 / 3)


def friction_factor(reynolds: Expr) -> Expr:
    """Fanning's, in a smooth tube: 16/Re below 2100 and 0.046·Re^−0.2 above. Minton ch. 8.

    >>> round(friction_factor(170_150), 5)  # water at 100 °C and 2 m/s in 25 mm
    0.00414
    """
    laminar = 16 / reynolds
    return laminar + blend(reynolds, LAMINAR) * (0.046 * reynolds**-0.2 - laminar)


def bundle_head(velocity: Expr, reynolds: Expr, slenderness: Expr, passes: Expr) -> Expr:
    """The head lost in a tube bundle, m: (passes·(4·f·L/D + K) + 1.25)·v²/(2g). Minton ch. 8.

    K is 2.3 laminar and 1.3 turbulent; 1.25 is the outlet nozzle, taken at the tubes' velocity.

    >>> round(bundle_head(2, 170_150, 6 / 0.025, 1), 2)  # 0.81 of friction, which is 7.61 kPa
    1.33
    """
    each = 4 * friction_factor(reynolds) * slenderness + 2.3 - blend(reynolds, LAMINAR)
    return (passes * each + 1.25) * velocity**2 / (2 * GRAVITY)


def entrainment_velocity(factor: float, liquid_density: Expr, vapor_density: Expr) -> Expr:
    """The fastest that vapor may rise and still drop its spray: F·((ρl − ρv)/ρv)^0.5.

    Minton eq. 14.2.

    >>> [round(entrainment_velocity(f, 958.4, 0.5981), 2) for f in SEPARATOR_FACTORS.values()]
    [4.27, 2.44]
    """
    return factor * sqrt(magnitude(liquid_density / vapor_density - 1, 1e-6))


def mesh_pressure_drop(velocity: Expr, vapor_density: Expr) -> Expr:
    """A pad 6 in thick, at 100 velocity heads a foot. Minton ch. 14, who gives 25 to 250 Pa.

    >>> round(mesh_pressure_drop(4, 0.5981), 2)
    0.24
    """
    return 50e-3 * vapor_density * velocity**2 / 2
