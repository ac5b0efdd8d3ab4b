"""Where streams enter and leave a plant."""

from evapflow.properties import water
from evapflow.properties.algebra import smooth_max
from evapflow.properties.liquor import WATER, Liquor, Range
from evapflow.quantities import kinds
from evapflow.units.costing import INCLUDED
from evapflow.units.figures import equation, figure, variable
from evapflow.units.ports import VAPOR, Fluid, Liquid, Vapor, superheat_variable
from evapflow.units.steam_state import CP
from evapflow.units.unit import Unit

ROUNDING = 0.05  # K, by which a row of a steam table may fall short of saturation


class Source(Unit):
    """A unit whose outlet enters the plant."""

    costing = INCLUDED


class LiquidSource(Source):
    def deliver(self, liquor: Liquor) -> None:
        out = self.outlet("out", liquor)
        self.set_state(out)
        self.flow = figure(out.flow, kinds.THROUGHPUT)
        self.temperature = figure(out.temperature, kinds.TEMPERATURE)


class Feed(LiquidSource):
    """Liquor to be concentrated."""

    def build(self, liquor: Liquor) -> None:
        self.deliver(liquor)
        self.require(self.flow, "nothing is fed", kinds.THROUGHPUT, low=0)
        is_water = liquor.name == "water"
        self.solids = figure(self.out.solids, kinds.SOLIDS, default=0 if is_water else None)


class Water(LiquidSource):
    """Pure water, hot or cold."""

    def build(self) -> None:
        self.deliver(WATER)


class Steam(Source):
    """Live steam: dry saturated, unless both its temperature and its pressure are stated."""

    def build(self) -> None:
        out = self.outlet("out", VAPOR)
        saturation = out.saturation_temperature
        both = self.states("temperature") and self.states("pressure", "saturation_temperature")
        if both:  # it may go far below zero, so that steam too cold is seen to be so
            self.superheat = variable(kinds.TEMPERATURE_DIFFERENCE, 2, low=-water.HOTTEST, high=700)
        else:
            self.superheat = superheat_variable(default=0)
        self.show(out, "flow", "saturation_temperature", "pressure")
        temperature, most = saturation + self.superheat, 800 if both else water.HOTTEST
        self.temperature = figure(temperature, kinds.TEMPERATURE, low=water.COLDEST, high=most)
        self.live_steam = out.flow

        superheat = smooth_max(self.superheat, 0, 1e-6) if both else self.superheat
        lack = CP * (superheat - self.superheat)  # keeps a slope below saturation
        self.state = equation(out.enthalpy == water.vapor_enthalpy(saturation, superheat) - lack)
        if both:
            text = "it is colder than its boiling point; give pressure alone for saturated steam"
            self.require(self.temperature, text, kinds.TEMPERATURE, low=saturation - ROUNDING)
        self.warn_outside(steam_table_range(out))


class Sink(Unit):
    """A named way out of the plant, such as a bleed."""

    costing = INCLUDED
    fluid_at = {"fluid": "into"}

    def build(self, fluid: Fluid) -> None:
        stream = self.inlet("into", fluid)
        if isinstance(stream, Liquid):
            self.show_crystals(stream)
        self.show(stream, *stream.figures)


class Product(Sink):
    """Concentrated liquor."""

    def build(self, fluid: Fluid) -> None:
        super().build(fluid)
        self.require(self.into.flow, "none is left", kinds.THROUGHPUT, low=0)


def steam_table_range(vapor: Vapor) -> Range:
    limits = water.TESTED_PRESSURES
    return Range("the pressure", vapor.pressure, kinds.PRESSURE, "the steam tables", *limits)
