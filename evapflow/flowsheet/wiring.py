"""Making the units of a layout, and finding which ports its streams join."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from pydantic import ConfigDict, TypeAdapter, ValidationError

from evapflow.errors import CaseError, InputProblem, at_key, suggest
from evapflow.flowsheet.layouts.layout import Layout, Route
from evapflow.properties.liquor import WATER, Liquor
from evapflow.readers import keys
from evapflow.spec.fields import gather, problems_in
from evapflow.units import UNITS, VAPOR, Mixer, Splitter, Unit, Valve
from evapflow.units.ports import Fluid, fluid_name


@dataclass(frozen=True)
class End:
    unit: str
    port: str  # empty until it is known


@dataclass(frozen=True)
class Link:
    source: End
    destination: End
    route: Route


class Wiring:
    """The units of a layout, in its order, and `links` with every port named.

    A mixer, flash tank or the like serves whatever fluid reaches it, so it is made only once
    the unit before it exists.
    """

    def __init__(self, layout: Layout, liquor: Liquor, ambient: float) -> None:
        self.layout, self.liquor, self.ambient = layout, liquor, ambient
        self._names = {keys.fold(name): name for name in layout.units}
        self.types = self._each_unit(self._type_of, layout.units)
        self.links = self._each_route(self._link, layout.routes)
        self._number_ports()
        self._arriving: dict[str, list[Link]] = {name: [] for name in layout.units}
        for link in self.links:
            self._arriving[link.destination.unit].append(link)
        self.units: dict[str, Unit] = {}
        self._make_units()
        self.units = {name: self.units[name] for name in layout.units}
        self.links = self._each_route(self._name_ports, self.links)
        self._drop_replaced()

    def _type_of(self, name: str) -> type[Unit]:
        if "." in name or "->" in name or not name.strip():
            raise CaseError("A unit's name cannot hold '.' or '->'. Rename it.")
        written = self.layout.units[name]["type"]
        with at_key("type"):
            if (known := UNITS.find(written)) is None:
                raise CaseError(f"Unknown type '{written}'. {suggest(written, UNITS.names())}")
        return UNITS[known]

    def _link(self, route: Route) -> Link:
        def end(text: str) -> End:
            unit, _, port = text.partition(".")
            if (name := self._names.get(keys.fold(unit))) is None:
                raise CaseError(f"There is no unit '{unit}'. {suggest(unit, self.layout.units)}")
            return End(name, keys.fold(port))

        return Link(end(route.source), end(route.destination), route)

    def _number_ports(self) -> None:
        """Mixers and splitters have a port for each stream; name those that the user did not."""
        for side, junction, stem in (("source", Splitter, "out"), ("destination", Mixer, "in")):
            taken = {getattr(link, side) for link in self.links}
            for at, link in enumerate(self.links):
                end = getattr(link, side)
                if not end.port and issubclass(self.types[end.unit], junction):
                    ends = (End(end.unit, f"{stem}_{n}") for n in range(1, len(taken) + 2))
                    taken.add(new := next(e for e in ends if e not in taken))
                    self.links[at] = replace(link, **dict[str, Any]({side: new}))

    def _make_units(self) -> None:
        waiting = list(self.layout.units)
        patient = True
        while waiting:
            ready = {n: f for n in waiting if (f := self._fluids(n, patient)) is not None}
            if not ready and not patient:
                fix = "Lead a stream to it, or say `fluid: liquor`, `water` or `vapor`."
                raise CaseError(f"Nothing reaches this unit. {fix}", f"units.{waiting[0]}")
            self.units |= self._each_unit(lambda n: self._make(n, ready[n]), ready)  # noqa: B023
            waiting = [name for name in waiting if name not in ready]
            patient = bool(ready)  # in a recycle, a mixer must go by the inlets known so far

    def _fluids(self, name: str, patient: bool) -> dict[str, Fluid] | None:
        """The fluid options of a unit, or None while they are not known."""
        cls, fluids = self.types[name], {}
        inlets = {"fluid": None} if issubclass(cls, Mixer) else cls.fluid_at
        for position, (option, inlet) in enumerate(inlets.items()):
            if (written := keys.match(option, self.layout.units[name])) is not None:
                fluids[option] = self._named_fluid(name, option, self.layout.units[name][written])
                continue
            sources = [
                link.source
                for link in self._arriving[name]
                if inlet in (None, link.destination.port)
                or (not link.destination.port and position == 0)
            ]
            known = [self._outlet(end)[1].fluid for end in sources if end.unit in self.units]
            if not known or (patient and len(known) < len(sources)):
                return None
            # Of several, a liquor: water may dilute it, and a heater's steam may come unnamed.
            fluids[option] = max(known, key=lambda f: (isinstance(f, Liquor), f is not WATER))
        return fluids

    def _named_fluid(self, unit: str, option: str, written: object) -> Fluid:
        fluids: dict[str, Fluid] = {"liquor": self.liquor, "water": WATER, "vapor": VAPOR}
        if (known := keys.match(written, fluids)) is None:
            raise CaseError(suggest(written, fluids), f"units.{unit}.{option}")
        return fluids[known]

    def _make(self, name: str, fluids: dict[str, Fluid]) -> Unit:
        cls = self.types[name]
        options = cls.options()
        settings = {}
        for written, raw in self.layout.units[name].items():
            option = keys.match(written, options)
            if option is None and written != "type":
                settings[written] = raw
            elif option is not None and option not in fluids:
                settings[option] = self._read_option(cls, option, raw)
        for option, fluid in fluids.items():
            if options[option].annotation is Liquor and not isinstance(fluid, Liquor):
                raise CaseError(f"This unit takes a liquid, but {fluid_name(fluid)} reaches it.")
        settings |= fluids | ({"liquor": self.liquor} if "liquor" in options else {})
        if issubclass(cls, Mixer):
            settings["inlets"] = list(
                dict.fromkeys(k.destination.port for k in self._arriving[name])
            )
        if issubclass(cls, Splitter):
            led = [link.source.port for link in self.links if link.source.unit == name]
            named = map(keys.fold, settings.get("outlets", ()))
            settings["outlets"] = list(dict.fromkeys([*named, *led]))
        for option, parameter in options.items():
            if option not in settings and parameter.default is parameter.empty:
                raise CaseError("This key is missing. Add it.", option)
        return cls.unbound(settings)

    def _read_option(self, cls: type[Unit], option: str, raw: Any) -> Any:
        if option == "liquor":
            raise CaseError("A plant has one liquor. State it at the top of the case.", option)
        try:
            reader = _reader(cls.options()[option].annotation)
            return reader.validate_python(raw, context={"ambient": self.ambient})
        except ValidationError as error:
            faults = problems_in(error)
            raise CaseError(
                InputProblem(p.message, keys.join(option, p.key)) for p in faults
            ) from None

    def _outlet(self, end: End) -> tuple[str, Any]:
        outlets = self.units[end.unit].outlets
        if (
            port := keys.match(end.port, outlets) if end.port else next(iter(outlets), None)
        ) is None:
            key = next(link.route.key for link in self.links if link.source == end)
            hint = suggest(end.port, outlets) if outlets else "Nothing leaves it."
            raise CaseError(f"{end.unit} has no outlet '{end.port}'. {hint}", key)
        return port, outlets[port]

    def _name_ports(self, link: Link) -> Link:
        source, outlet = self._outlet(link.source)
        end = link.destination
        inlets = self.units[end.unit].inlets
        if not end.port:
            port = next((n for n, inlet in inlets.items() if inlet.accepts(outlet.fluid)), None)
            fault = f"{end.unit} has no inlet for {fluid_name(outlet.fluid)}."
        else:
            port, fault = keys.match(end.port, inlets), f"{end.unit} has no inlet '{end.port}'."
        if port is None and isinstance(self.units[end.unit], Valve) and outlet.fluid != VAPOR:
            raise CaseError(f"{fault} Liquids carry no pressure: let one down in a flash_tank.")
        if port is None:
            raise CaseError(f"{fault} {suggest(end.port, inlets) if inlets else ''}".strip())
        return Link(End(link.source.unit, source), End(end.unit, port), link.route)

    def _drop_replaced(self) -> None:
        """A stream that the user writes takes the place of the train's own at either end."""
        taken: dict[End, Link] = {}
        for link in (link for link in self.links if link.route.key):
            for end, cure in ((link.source, "splitter"), (link.destination, "mixer")):
                if taken.setdefault(end, link) is not link:
                    fault = f"{end.unit}.{end.port} already has a stream."
                    raise CaseError(f"{fault} Name another port, or add a {cure}.", link.route.key)
        self.links = [
            link
            for link in self.links
            if link.route.key or not (link.source in taken or link.destination in taken)
        ]

    def _each_unit(self, step: Callable[[str], Any], names: Any) -> dict[str, Any]:
        try:
            return gather(step, {name: name for name in names})
        except CaseError as error:
            problems = (InputProblem(p.message, self.layout.key_of(p.key)) for p in error.problems)
            raise CaseError(dict.fromkeys(problems)) from None

    @staticmethod
    def _each_route(step: Callable[[Any], Link], items: list) -> list[Link]:
        links, problems = [], []
        for item in items:
            try:
                links.append(step(item))
            except CaseError as error:
                problems.append(
                    InputProblem(error.problems[0].message, getattr(item, "route", item).key)
                )
        if problems:
            raise CaseError(problems)
        return links


@cache
def _reader(annotation: Any) -> TypeAdapter:
    try:
        return TypeAdapter(annotation, config=ConfigDict(arbitrary_types_allowed=True))
    except TypeError:  # a section brings its own configuration
        return TypeAdapter(annotation)
