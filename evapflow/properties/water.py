"""Water and steam after IAPWS-IF97, as smooth algebra.

Units: °C, kPa, kJ/kg, kJ/(kg·K), kg/m³, mPa·s, W/(m·K), N/m.

Steam is stated by its saturation temperature and superheat. The saturation temperature stands
in for pressure because heat transfer is linear in it. Liquid is taken as saturated at its own
temperature. The tests hold these functions to CoolProp from 1 kPa to 2.5 MPa with up to 150 K
of superheat. `boiler_steam` carries them on to 10 MPa.
"""

from collections.abc import Callable

from evapflow.properties import water_fits as fits
from evapflow.properties.algebra import Scalar, exp, log, polynomial, sqrt

KELVIN = 273.15
GAS_CONSTANT = 0.461526  # kJ/(kg·K)
MOLAR_MASS, AIR_MOLAR_MASS = 18.015268, 28.96
COLDEST, HOTTEST = 0.01, 250.0  # °C: the saturation line exists here between these
TESTED_PRESSURES = (1.0, 2500.0)

# IF97 region 4, n1 to n10.
_N = (
    0.0,
    1167.0521452767,
    -724213.16703206,
    -17.073846940092,
    12020.82470247,
    -3232555.0322333,
    14.91510861353,
    -4823.2657361591,
    405113.40542057,
    -0.23855557567849,
    650.17534844798,
)
# IF97 region 2: the ideal-gas part (J, n), and the residual part (I, J, n) without the terms
# that add under 0.0001 kJ/kg below 2.5 MPa.
_IDEAL = (
    (-5, -0.005608791128302),
    (-4, 0.071452738081455),
    (-3, -0.40710498223928),
    (-2, 1.4240819171444),
    (-1, -4.383951131945),
    (0, -9.6927686500217),
    (1, 10.086655968018),
    (2, -0.28408632460772),
    (3, 0.021268463753307),
)
_RESIDUAL = (
    (1, 0, -0.0017731742473213),
    (1, 1, -0.017834862292358),
    (1, 2, -0.045996013696365),
    (1, 3, -0.057581259083432),
    (1, 6, -0.05032527872793),
    (2, 1, -3.3032641670203e-05),
    (2, 2, -0.00018948987516315),
    (2, 4, -0.0039392777243355),
    (2, 7, -0.043797295650573),
    (2, 36, -2.6674547914087e-05),
    (3, 1, 4.3870667284435e-07),
    (3, 3, -3.227767723857e-05),
    (3, 6, -0.0015033924542148),
    (3, 35, -0.040668253562649),
    (4, 2, 1.2790717852285e-08),
    (4, 3, 4.8225372718507e-07),
    (5, 7, 2.2922076337661e-06),
    (6, 16, -0.0021171472321355),
    (6, 35, -23.895741934104),
    (7, 11, -1.2621808899101e-06),
    (7, 25, -0.038946842435739),
    (8, 36, -8.2311340897998),
    (9, 13, 1.9809712802088e-08),
    (16, 50, 0.10693031879409),
    (18, 57, -0.33662250574171),
)


def saturation_pressure(temperature: Scalar) -> Scalar:
    """
    >>> round(saturation_pressure(500 - KELVIN), 3)  # IF97, table 35
    2638.898
    """
    kelvin = temperature + KELVIN
    theta = kelvin + _N[9] / (kelvin - _N[10])
    a = polynomial((_N[2], _N[1], 1), theta)
    b = polynomial((_N[5], _N[4], _N[3]), theta)
    c = polynomial((_N[8], _N[7], _N[6]), theta)
    return 1000 * (2 * c / (sqrt(b**2 - 4 * a * c) - b)) ** 4


def saturation_temperature(pressure: Scalar) -> Scalar:
    """
    >>> round(saturation_temperature(100) + KELVIN, 5)  # IF97, table 36
    372.75592
    """
    beta = (pressure / 1000) ** 0.25
    e = polynomial((_N[6], _N[3], 1), beta)
    f = polynomial((_N[7], _N[4], _N[1]), beta)
    g = polynomial((_N[8], _N[5], _N[2]), beta)
    d = -2 * g / (f + sqrt(f**2 - 4 * e * g))
    return (_N[10] + d - sqrt((_N[10] + d) ** 2 - 4 * (_N[9] + _N[10] * d))) / 2 - KELVIN


def vapor_enthalpy(saturation: Scalar, superheat: Scalar = 0) -> Scalar:
    """
    >>> round(vapor_enthalpy(saturation_temperature(101.325)), 1)
    2675.5
    """
    return GAS_CONSTANT * 540 * _gibbs_by_tau(*reduced(saturation, superheat))


def vapor_entropy(saturation: Scalar, superheat: Scalar = 0) -> Scalar:
    pi, tau = reduced(saturation, superheat)
    shifted = tau - 0.5
    gibbs = log(pi) + sum(n * tau**j for j, n in _IDEAL)
    gibbs += sum(n * pi**i * shifted**j for i, j, n in _RESIDUAL)
    return GAS_CONSTANT * (tau * _gibbs_by_tau(pi, tau) - gibbs)


def vapor_density(saturation: Scalar, superheat: Scalar = 0) -> Scalar:
    pi, tau = reduced(saturation, superheat)
    shifted = tau - 0.5
    compressibility = 1 + sum(n * i * pi**i * shifted**j for i, j, n in _RESIDUAL)
    return 1000 * pi * tau / (540 * GAS_CONSTANT * compressibility)


def vapor_temperature(saturation: Scalar, enthalpy: Scalar) -> Scalar:
    """The temperature of steam of known enthalpy. Wet steam is saturated.

    >>> round(vapor_temperature(240, vapor_enthalpy(240, 500)), 6), vapor_temperature(100, 2000)
    (740.0, 100.0)
    """
    return saturation + superheat_at(vapor_enthalpy, saturation, enthalpy)


def superheat_at(
    enthalpy_of: Callable[[Scalar, Scalar], Scalar], saturation: Scalar, enthalpy: Scalar
) -> Scalar:
    superheat: Scalar = 0.0
    for _ in range(5):  # Newton's steps, written out so that they serve expressions too
        here = enthalpy_of(saturation, superheat)
        cp = (enthalpy_of(saturation, superheat + 1e-3) - here) / 1e-3
        step = (enthalpy - here) / cp
        superheat = (superheat + step + abs(superheat + step)) / 2
        if isinstance(step, float) and abs(step) < 1e-4:  # the next would be below 1e-9
            break
    return superheat


def latent_heat(temperature: Scalar) -> Scalar:
    return vapor_enthalpy(temperature) - liquid_enthalpy(temperature)


def liquid_enthalpy(temperature: Scalar) -> Scalar:
    return polynomial(fits.LIQUID_ENTHALPY, temperature / 100)


def liquid_enthalpy_slope(temperature: Scalar) -> Scalar:
    """Along the saturation line, where it is a little more than `liquid_cp`.

    >>> round(liquid_enthalpy_slope(100) / (liquid_enthalpy(100.5) - liquid_enthalpy(99.5)), 6)
    1.0
    """
    slopes = [n * coefficient / 100 for n, coefficient in enumerate(fits.LIQUID_ENTHALPY)]
    return polynomial(slopes[1:], temperature / 100)


def liquid_cp(temperature: Scalar) -> Scalar:
    return polynomial(fits.LIQUID_CP, temperature / 100)


def liquid_density(temperature: Scalar) -> Scalar:
    return polynomial(fits.LIQUID_DENSITY, temperature / 100)


def liquid_viscosity(temperature: Scalar) -> Scalar:
    return exp(polynomial(fits.LOG_LIQUID_VISCOSITY, temperature / 100))


def liquid_conductivity(temperature: Scalar) -> Scalar:
    return polynomial(fits.LIQUID_CONDUCTIVITY, temperature / 100)


def surface_tension(temperature: Scalar) -> Scalar:
    return polynomial(fits.SURFACE_TENSION, temperature / 100)


def vapor_viscosity(saturation: Scalar) -> Scalar:
    return polynomial(fits.VAPOR_VISCOSITY, saturation / 100)


def reduced(saturation: Scalar, superheat: Scalar) -> tuple[Scalar, Scalar]:
    """IF97's π and τ."""
    return saturation_pressure(saturation) / 1000, 540 / (saturation + superheat + KELVIN)


def _gibbs_by_tau(pi: Scalar, tau: Scalar) -> Scalar:
    """∂γ/∂τ, with each power of π taken once: this is the costliest expression in a plant."""
    shifted = tau - 0.5
    by_pressure: dict[int, Scalar] = {}
    for i, j, n in _RESIDUAL:
        if j:
            by_pressure[i] = by_pressure.get(i, 0) + n * j * shifted ** (j - 1)
    inverse = 1 / tau
    ideal = sum(n * j * (tau ** (j - 1) if j > 0 else inverse ** (1 - j)) for j, n in _IDEAL if j)
    return ideal + sum(pi**i * terms for i, terms in by_pressure.items())
