"""What flows between units: vapor, liquid and heat.

Each is a small block of variables with a Pyomo `port` over them. An arc makes the variables at
its two ends equal.
"""

from dataclasses import replace
from functools import cache, partial
from typing import Final, Literal, Protocol, cast, overload

from pyomo.core import Var
from pyomo.network import Arc, Port

from evapflow.errors import CaseError
from evapflow.properties import gas, water
from evapflow.properties.algebra import Expr, clamp, smooth_max
from evapflow.properties.boiler_steam import BOILER_STEAM
from evapflow.properties.brine.salts import MOST, REST, MotherLiquor, Salts
from evapflow.properties.liquor import Liquor, elevation
from evapflow.properties.solvent import WATER_SOLVENT, Solvent
from evapflow.quantities import kinds
from evapflow.quantities.kinds import Kind
from evapflow.spec.chemistry import SALTS
from evapflow.units.components import AIR, present
from evapflow.units.figures import Figure, FigureBlock, Makers, figure, variable

VAPOR: Final = "vapor"
HEAT: Final = "heat"
Fluid = Liquor | Literal["vapor"]  # WATER is a liquor
Carried = Fluid | Literal["heat"]

# The Baumé scale for heavy liquids, as the US Bureau of Standards set it: at 60 °F.
BAUME_MODULUS, BAUME_TEMPERATURE = 145, 140 / 9


class SolventVapor(str):
    """`VAPOR`, but of another solvent than water."""

    solvent: Solvent


def vapor_of(solvent: Solvent) -> Literal["vapor"]:
    if solvent.is_water:
        return VAPOR
    tagged = SolventVapor(VAPOR)
    tagged.solvent = solvent
    return cast(Literal["vapor"], tagged)


def solvent_of(fluid: Carried) -> Solvent:
    return getattr(fluid, "solvent", WATER_SOLVENT)


def saturation_variable(solvent: Solvent = WATER_SOLVENT) -> Expr:
    return variable(kinds.TEMPERATURE, low=solvent.coldest, high=solvent.hottest)


def superheat_variable(typical: float = 2, default: Expr | None = None) -> Expr:
    # A little below zero is allowed on the way; further down the steam equations blow up.
    return variable(kinds.TEMPERATURE_DIFFERENCE, typical, low=-5, high=700, default=default)


def pressure_figure(saturation_temperature: Expr, solvent: Solvent = WATER_SOLVENT) -> Expr:
    low, high = _pressure_range(solvent)
    pressure = solvent.saturation_pressure(saturation_temperature)
    return figure(pressure, kinds.PRESSURE, low=low, high=high)


@cache
def _pressure_range(solvent: Solvent) -> list[float]:
    ends = (solvent.coldest, solvent.hottest)
    return [cast(float, solvent.saturation_pressure(end)) for end in ends]


class Stream(FigureBlock):
    """One end of a stream. `state` names its variables."""

    def __init__(self, fluid: Carried) -> None:
        super().__init__()
        self.fluid, self.solvent, self.carried = fluid, solvent_of(fluid), present()
        self.build()
        self.state = [name for name, own in self.figures.items() if own.is_variable]
        self.port = Port(initialize={name: self.figures[name].expr for name in self.state})

    def build(self) -> None:
        raise NotImplementedError

    def accepts(self, fluid: Carried) -> bool:
        return fluid == self.fluid and solvent_of(fluid).name == self.solvent.name


class Matter(Stream):
    """`composition` names the variables that are mass fractions of the flow."""

    composition: tuple[str, ...] = ()
    enthalpy: Expr
    solids: Expr

    def build(self) -> None:
        self.flow = variable(kinds.FLOW)

    def add_components(self, holds_solids: bool) -> None:
        """A port that could join one with solids has their variables, even if it holds none."""
        carried, has_solids = self.carried, "solids" in self.figures
        for name in carried.nonvolatile[1:] if has_solids else ():
            setattr(self, name, variable(kinds.COMPONENT, 0.01, is_inner=True))
        for name in carried.volatile:
            setattr(self, name, variable(kinds.COMPONENT))
        self.composition = (*(carried.nonvolatile if holds_solids else ()), *carried.volatile)
        if carried.is_entrained:
            setattr(self, "components.solids", figure(self.solids, kinds.COMPONENT))
        if carried.salts and holds_solids:
            for ion, share in carried.salts.ion_fractions(self.parts).items():
                setattr(self, f"components.{ion}", figure(share, kinds.COMPONENT))

    @property
    def parts(self) -> dict[str, Expr]:
        """Each part of a brine's solids, as a mass fraction of the stream."""
        assert self.carried.salts
        totals = {salt: getattr(self, f"total_{salt}") for salt in self.carried.crystallizing}
        has_rest = REST in self.carried.salts.shares
        return totals | ({REST: self.solids - sum(totals.values())} if has_rest else {})

    def on_request(self) -> Makers:
        return {"components.solids": lambda: Figure(getattr(self, "solids", 0.0), kinds.COMPONENT)}

    @property
    def enthalpy_flow(self) -> Expr:
        return self.flow * self.enthalpy

    @property
    def solids_flow(self) -> Expr:
        return self.flow_of("solids")

    def flow_of(self, component: str) -> Expr:
        return self.flow * getattr(self, component) if component in self.composition else 0.0


class Vapor(Matter):
    """Steam, or another solvent's vapor: wet, saturated or superheated.

    With gas in it, `saturation_temperature` still stands for the whole pressure.
    """

    air: Expr = 0.0

    def build(self) -> None:
        super().build()
        solvent, carried = self.solvent, self.carried
        typical = 2630.0 if solvent.is_water else cast(float, solvent.vapor_enthalpy(70.0))
        self.enthalpy = variable(kinds.ENTHALPY, typical)
        self.saturation_temperature = saturation_variable(solvent)
        self.dew = self.saturation_temperature
        self.pressure = pressure_figure(self.saturation_temperature, solvent)
        if carried.is_entrained:
            self.solids = variable(kinds.SOLIDS, 1e-4)
        self.add_components(carried.is_entrained)
        if carried.has_gas:
            self.air = variable(kinds.FRACTION, 0.05, low=-1e-9, high=1)
            self.composition += (AIR,)
            self.dew = gas.dew_point(self.saturation_temperature, self.air)
            self.dew_point = figure(self.dew, kinds.TEMPERATURE)

    def rate(self, is_dry: bool) -> None:
        """Steam that stays dry may reach 10 MPa. Other steam stops where its condensate does."""
        solvent = BOILER_STEAM if is_dry else WATER_SOLVENT
        if solvent.hottest == self.solvent.hottest:
            return
        self.solvent = solvent
        cast(Var, self.saturation_temperature).setub(solvent.hottest)
        _, most = _pressure_range(solvent)
        limits = {id(self.saturation_temperature): solvent.hottest, id(self.pressure): most}
        for figures in (self.figures, self.parent_block().figures):  # its unit may show them too
            for name, own in figures.items():
                if id(own.expr) in limits:
                    figures[name] = replace(own, high=limits[id(own.expr)])

    def enthalpy_at(self, superheat: Expr) -> Expr:
        """What it holds at some temperature above its dew point."""
        alone = self.solvent.vapor_enthalpy(self.dew, superheat)
        if not self.carried.has_gas:
            return alone
        with gas.being(self.carried.gas):
            return gas.enthalpy(alone, self.air, self.dew + superheat)

    def temperature_from(self, saturation: Expr, enthalpy: Expr, air: Expr) -> Expr:
        if self.carried.has_gas:
            with gas.being(self.carried.gas):
                return gas.temperature(saturation, air, enthalpy)
        return self.solvent.vapor_temperature(saturation, enthalpy)

    def on_request(self) -> Makers:
        solvent, dew = self.solvent, self.dew

        def superheat() -> Expr:
            return self.temperature_from(self.saturation_temperature, self.enthalpy, self.air) - dew

        def quality() -> Expr:
            return 1 - smooth_max(self.enthalpy_at(0) - self.enthalpy, 0) / solvent.latent_heat(dew)

        def density() -> Expr:
            if self.carried.gas is not gas.PLAIN_AIR:  # it may hold no steam at all
                with gas.being(self.carried.gas):
                    return gas.density(self.pressure, self.air, dew + superheat() + water.KELVIN)
            return solvent.vapor_density(dew, superheat()) / (quality() - self.air)

        return super().on_request() | {
            "temperature": lambda: Figure(dew + superheat(), kinds.TEMPERATURE),
            "dew_point": lambda: Figure(dew, kinds.TEMPERATURE),
            "superheat": lambda: Figure(superheat(), kinds.TEMPERATURE_DIFFERENCE),
            "latent_heat": lambda: Figure(solvent.latent_heat(dew), kinds.ENTHALPY),
            "quality": lambda: Figure(quality(), kinds.FRACTION),
            "density": lambda: Figure(density(), kinds.DENSITY),
            "volume_flow": lambda: Figure(self.flow / density(), kinds.VOLUME_FLOW),
        }

    def restate(self, own: Figure, kind: Kind) -> Figure:
        fault = "For vapor, a volume may mean its own or that of its condensate."
        raise CaseError(f"{fault} Use a mass flow, or name the stream's `volume_flow`.")


class Liquid(Matter):
    """Liquor or condensate. It carries no pressure: it moves between units at constant enthalpy."""

    crystals: Expr  # of a slurry only

    def build(self) -> None:
        super().build()
        assert isinstance(self.fluid, Liquor)
        self.liquor = self.fluid
        self.enthalpy = variable(kinds.ENTHALPY)
        self.temperature = variable(kinds.TEMPERATURE, low=-20, high=300)
        # The floor is below zero so that pure water does not sit on a bound.
        self.solids = variable(kinds.SOLIDS, low=-1e-9, high=self.liquor.most_solids)
        # Water has the same variables, held at zero, so that it can join a liquor.
        self.add_components(not self.liquor.is_pure or self.carried.is_entrained)
        self.strengths: dict[str, Expr] = {}  # of each part in the mother liquor, if salts come out
        if (salts := self.carried.salts) and salts.crystallizing:
            for part in salts.shares:
                most = MOST[part] * (1.5 if part == REST else 1)
                own = variable(kinds.NUMBER, most / 4, low=-1e-9, high=most, is_inner=True)
                setattr(self, f"strength_of_{part}", own)
                self.strengths[part] = getattr(self, f"strength_of_{part}")
        if self.is_salting:
            self._show_salts()

    def _show_salts(self) -> None:
        """What is not dissolved is crystals."""
        salts, parts, self.solid = cast(Salts, self.carried.salts), self.parts, {}
        for salt in salts.crystallizing:
            self.solid[salt] = parts[salt] - self.dissolved(salt)
            setattr(self, f"salts.{salt}", figure(self.solid[salt], kinds.FRACTION))
        self.crystals = figure(sum(self.solid.values()), kinds.FRACTION)

    @property
    def is_salting(self) -> bool:
        """Whether it is a brine from which salts may come out."""
        return bool(self.strengths) and not self.liquor.is_pure

    def dissolved(self, part: str) -> Expr:
        """A part of a salting brine's solids, as a mass fraction of the stream."""
        potency = cast(Salts, self.carried.salts).potency[part]
        return self.strengths[part] * (1 - self.solids) / potency

    def mother_liquor(self, temperature: Expr) -> MotherLiquor:
        """The chemistry of a brine."""
        salts = cast(Salts, self.carried.salts)
        return salts.at(self.strengths or salts.as_fed(self.solids), temperature)

    def bpe(self, temperature: Expr, saturation: Expr) -> Expr:
        """As the liquor's, for the makeup that it has here."""
        if not self.is_salting:
            return self.liquor.bpe(self.solids, temperature, saturation)
        activity = self.mother_liquor(temperature).log_activity
        return elevation(self.solvent, smooth_max(activity, -2), clamp(temperature, 0, 200))

    def accepts(self, fluid: Carried) -> bool:
        """Water may dilute a liquor; liquor may not join water."""
        if not isinstance(fluid, Liquor) or fluid.solvent.name != self.solvent.name:
            return False
        return fluid.is_pure or type(fluid) is type(self.fluid)

    def on_request(self) -> Makers:
        flow, solids = self.figures["flow"], self.figures["solids"]
        makers = super().on_request()
        for salt in SALTS if self.carried.salts else ():  # it has none of one that cannot come out
            makers[f"salts.{salt}"] = partial(Figure, 0.0, kinds.FRACTION)
        return makers | {
            "solids_flow": lambda: Figure(self.flow * self.solids, kinds.FLOW),
            "density": lambda: self._density(self.temperature),
            "volume_flow": lambda: flow.in_kind(kinds.LIQUID_FLOW),
            "concentration": lambda: solids.in_kind(kinds.CONCENTRATION),
            "baume": lambda: solids.in_kind(kinds.BAUME),
            "solids_per_water": lambda: solids.in_kind(kinds.PER_WATER),
        }

    def restate(self, own: Figure, kind: Kind) -> Figure:
        if kind.name == kinds.PER_WATER.name:
            terms = self.solids, 1 - self.solids
            return Figure(terms[0] / terms[1], kinds.PER_WATER, terms=terms)
        if kind.name == kinds.BAUME.name:
            density = self._density(BAUME_TEMPERATURE)
            gravity = density.expr / water.liquid_density(BAUME_TEMPERATURE)
            return replace(density, expr=BAUME_MODULUS * (1 - 1 / gravity), kind=kinds.BAUME)
        density = self._density(self.temperature)
        if kind.name == kinds.CONCENTRATION.name:
            return replace(density, expr=own.expr * density.expr, kind=kinds.CONCENTRATION)
        terms = self.flow, density.expr
        return replace(density, expr=terms[0] / terms[1], kind=kinds.LIQUID_FLOW, terms=terms)

    def _density(self, temperature: Expr) -> Figure:
        if (density := self.liquor.density(self.solids, temperature)) is None:
            fix = "Add `density` under `liquor`, as 'density: 1050 kg/m3', or count by mass."
            raise CaseError(f"This needs the liquor's density, for which there are no data. {fix}")
        ranges = self.liquor.ranges_of("density", self.solids, temperature)
        return Figure(density, kinds.DENSITY, ranges=tuple(ranges))


class Heat(Stream):
    """The wall between a heating surface and a body, with the state of the liquor on it."""

    def build(self) -> None:
        self.duty = variable(kinds.DUTY)
        self.temperature = variable(kinds.TEMPERATURE)
        self.saturation_temperature = saturation_variable()
        self.solids = variable(kinds.SOLIDS)
        self.liquor_flow = variable(kinds.FLOW)
        self.vapor_flow = variable(kinds.FLOW)


class PortMaker(Protocol):
    """A unit's `inlet`, `outlet` or `supply`: the kind of port follows from what it carries."""

    @overload
    def __call__(self, name: str, fluid: Liquor) -> Liquid: ...
    @overload
    def __call__(self, name: str, fluid: Literal["vapor"]) -> Vapor: ...
    @overload
    def __call__(self, name: str, fluid: Literal["heat"]) -> Heat: ...


def fluid_name(fluid: Carried) -> str:
    """Its role in a plant. Any solvent's condensate is `water`."""
    if isinstance(fluid, Liquor):
        return "water" if fluid.is_pure else "liquor"
    return VAPOR if fluid == VAPOR else fluid


def fluid_label(fluid: Carried) -> str:
    """What it is, for a reader."""
    role, solvent = fluid_name(fluid), solvent_of(fluid)
    own = {"water": solvent.name, VAPOR: f"{solvent.name} vapor"}
    return role if solvent.is_water else own.get(role, role)


def connect(outlet: Stream, inlet: Stream, name: str | None = None) -> Arc:
    """The arc from one unit's outlet to another's inlet. Add it to the model."""
    if not inlet.accepts(outlet.fluid):
        fault = f"{outlet.name} carries {fluid_label(outlet.fluid)}, but {inlet.name} takes"
        raise CaseError(f"{fault} {fluid_label(inlet.fluid)}. Join other ports.")
    if isinstance(inlet, Heat) and hasattr(body := inlet.parent_block(), "heated_by"):
        body.heated_by(outlet.parent_block())
    return Arc(source=outlet.port, destination=inlet.port, doc=name)
