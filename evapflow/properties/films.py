"""Film coefficients, in kW/(m²·K). Lengths are in m and a film's flow Γ in kg/s per m of width.

Minton is his Handbook of Evaporation Technology (1986). Flows count by their size, whatever
their sign, so that each function stays finite wherever a solver may step.
"""

from dataclasses import dataclass
from functools import cached_property

from evapflow.properties import water
from evapflow.properties.algebra import Expr, atan, log, power_law, smooth_max, sqrt

GRAVITY = 9.80665
LAMINAR = 2100  # the Reynolds number above which flow in a tube or a film is not laminar


@dataclass(frozen=True)
class Transport:
    """A liquid's properties in kg/m³, mPa·s, W/(m·K) and kJ/(kg·K)."""

    density: Expr
    viscosity: Expr
    conductivity: Expr
    cp: Expr

    @classmethod
    def of_water(cls, temperature: Expr) -> "Transport":
        return cls(
            water.liquid_density(temperature),
            water.liquid_viscosity(temperature),
            water.liquid_conductivity(temperature),
            water.liquid_cp(temperature),
        )

    @cached_property
    def prandtl(self) -> Expr:
        return self.cp * self.viscosity / self.conductivity

    @cached_property
    def film_scale(self) -> Expr:
        """k·(g/ν²)^(1/3): the coefficient at a film Nusselt number of 1."""
        fluidity = power_law((self.density, 2 / 3), (self.viscosity, -2 / 3))
        return 1e-3 * (1e6 * GRAVITY) ** (1 / 3) * self.conductivity * fluidity

    def reynolds(self, mass_flux: Expr, diameter: Expr) -> Expr:
        return magnitude(1e3 * mass_flux * diameter / self.viscosity, 1e-4)

    def film_reynolds(self, film_flow: Expr) -> Expr:
        return self.reynolds(film_flow, 4)


@dataclass(frozen=True)
class Boiling:
    """The vapor over a liquid, in kg/m³, mPa·s, kJ/kg and N/m."""

    density: Expr
    viscosity: Expr
    latent_heat: Expr
    surface_tension: Expr

    @classmethod
    def of_water(cls, saturation: Expr) -> "Boiling":
        return cls(
            water.vapor_density(saturation),
            water.vapor_viscosity(saturation),
            water.latent_heat(saturation),
            water.surface_tension(saturation),
        )


def magnitude(value: Expr, least: float) -> Expr:
    """A value's size, rounded off at `least` so that any power of it has a slope."""
    return sqrt(value**2 + least**2)


def blend(reynolds: Expr, transition: float) -> Expr:
    """A weight that goes from 0 to 1 about a transition, to join two regimes without a step."""
    return 1 / (1 + (transition / reynolds) ** 12)


def falling_film(film_flow: Expr, liquid: Transport) -> Expr:
    """A film that evaporates from its surface, after Chun and Seban. With Re = 4Γ/μ,
    h/(k·(g/ν²)^(1/3)) is the greater of 0.822·Re^−0.22 (wavy) and 0.0038·Re^0.4·Pr^0.65.

    Fitted to water, so it holds to about Pr = 5. The wavy branch holds from Re = 30, and neither
    counts boiling at the wall.

    >>> round(falling_film(1.0, Transport.of_water(100)) / 5**0.4, 2)  # turbulent: 4.32 at Γ = 0.2
    4.32
    """
    reynolds = liquid.film_reynolds(film_flow)
    wavy = 0.822 * power_law((reynolds, -0.22))
    turbulent = 0.0038 * power_law((reynolds, 0.4), (liquid.prandtl, 0.65))
    return liquid.film_scale * smooth_max(wavy, turbulent, 1e-3)


def tube_flow(velocity: Expr, bore: Expr, length: Expr, liquid: Transport) -> Expr:
    """Liquid heated in a full tube. Minton eqs. 7.1, 7.3 and 7.4, joined smoothly:

    Nu/Pr^(1/3) = 1.86·(Re·D/L)^(1/3)                       below Re = 2100 and 1000 mPa·s
                  0.116·(Re^(2/3) − 125)·(1 + (D/L)^(2/3))  up to 10,000
                  0.023·Re^0.8                              above

    The factor for the liquid's lower viscosity at the wall is left to the caller.

    >>> round(tube_flow(2, 0.025, 6, Transport.of_water(100)), 1)
    11.5
    """
    reynolds = liquid.reynolds(liquid.density * velocity, bore)
    laminar = 1.86 * (reynolds * bore / length) ** (1 / 3)
    between = 0.116 * (reynolds ** (2 / 3) - 125) * (1 + (bore / length) ** (2 / 3))
    slow, turbulent = smooth_max(laminar, between, 0.1), 0.023 * reynolds**0.8
    nusselt = (slow + blend(reynolds, 1e4) * (turbulent - slow)) * liquid.prandtl ** (1 / 3)
    return 1e-3 * nusselt * liquid.conductivity / bore


def nucleate_boiling(superheat: Expr, excess: Expr, liquid: Transport, vapor: Boiling) -> Expr:
    """Forster and Zuber's pool boiling (Minton eq. 7.51), in SI:
    h = 0.00122·k^0.79·cp^0.45·ρ^0.49·ΔT^0.24·Δp^0.75/(σ^0.5·μ^0.29·(λ·ρv)^0.24).

    `superheat` is the wall's, K, and `excess` the vapor pressure that it adds, kPa. Holds below
    the critical heat flux, about 1000 kW/m² for water at 1 atm.

    >>> excess = water.saturation_pressure(100 + 50 / 6.416) - water.saturation_pressure(100)
    >>> liquid, vapor = Transport.of_water(100), Boiling.of_water(100)
    >>> round(nucleate_boiling(50 / 6.416, excess, liquid, vapor), 1)  # at 50 kW/m²
    6.4
    """
    constant = 0.00122e-3 * 1e3 ** (0.45 + 0.29 - 0.24)  # for kJ and mPa·s
    return constant * power_law(
        (vapor.surface_tension, -0.5),
        (vapor.latent_heat * vapor.density, -0.24),
        (magnitude(superheat, 1e-4), 0.24),
        (magnitude(1e3 * excess, 0.1), 0.75),
        (liquid.conductivity, 0.79),
        (liquid.cp, 0.45),
        (liquid.density, 0.49),
        (liquid.viscosity, -0.29),
    )


def flow_boiling(
    liquid_flux: Expr,
    vapor_flux: Expr,
    bore: Expr,
    pool: Expr,
    liquid: Transport,
    vapor: Boiling,
    least: Expr | None = None,
) -> Expr:
    """Boiling in a vertical tube, after Chen (1966): h = F·h_liquid + S·h_pool.

    Fluxes are kg/(m²·s) and `pool` is `nucleate_boiling`. h_liquid has Nu = 0.023·Re^0.8·Pr^0.4
    for the liquid alone. F = (1 + Xtt^−0.5)^1.78 and S = 0.9622 − 0.5822·atan(Re·F^1.25/61800)
    are Edelstein, Pérez and Chen's (1984) fits of his charts. Holds while the wall is wet.
    `least` is a floor under the first term.

    >>> liquid, vapor = Transport(567, 0.156, 0.086, 2.73), Boiling(18.09, 7.11e-3, 200, 0.02)
    >>> pool = nucleate_boiling(3, 100, liquid, vapor)
    >>> round(flow_boiling(240.23, 60.058, 0.0212, pool, liquid, vapor), 3)  # the ht library's
    3.289
    """
    reynolds = liquid.reynolds(liquid_flux, bore)
    nusselt = 0.023 * power_law((reynolds, 0.8), (liquid.prandtl, 0.4))
    alone = 1e-3 * nusselt * liquid.conductivity / bore
    inverse_root = power_law(  # of Martinelli's Xtt
        (vapor.density, -0.25),
        (vapor.viscosity, 0.05),
        (magnitude(liquid_flux, 1e-4) / magnitude(vapor_flux, 1e-4), -0.45),
        (liquid.density, 0.25),
        (liquid.viscosity, -0.05),
    )
    enhancement = power_law((1 + inverse_root, 1.78))
    suppression = 0.9622 - 0.5822 * atan(reynolds * enhancement**1.25 / 6.18e4)
    flowing = enhancement * alone
    return (flowing if least is None else smooth_max(flowing, least, 1e-3)) + suppression * pool


def series(outside: Expr, inside: Expr, diameter: Expr, bore: Expr, conductivity: Expr) -> Expr:
    """A clean tube's U on its outside area: 1/U = 1/ho + D·ln(D/d)/(2k) + (D/d)/hi.

    >>> round(series(6, 6, 0.05, 0.047, 16), 2)
    2.27
    """
    wall = 500 * diameter * log(diameter / bore) / conductivity
    return 1 / (1 / outside + wall + diameter / bore / inside)


def flat_series(one: Expr, other: Expr, thickness: Expr, conductivity: Expr) -> Expr:
    """A clean flat wall's U: 1/U = 1/h1 + thickness/k + 1/h2.

    >>> round(flat_series(4, 4, 0.008, 16), 2)
    1.0
    """
    return 1 / (1 / one + 1e3 * thickness / conductivity + 1 / other)
