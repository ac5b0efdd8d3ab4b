"""Why a case has no answer, whether it is one plant or a year of periods."""

from collections.abc import Iterator
from contextlib import contextmanager

from evapflow.errors import Remedy, SolveError
from evapflow.quantities.messages import Message, joined
from evapflow.readers import keys
from evapflow.simulation.diagnosis import explanation
from evapflow.simulation.simulator import Simulator
from evapflow.simulation.year_simulator import YearSimulator
from evapflow.solver.square import Outcome
from evapflow.spec.document import Document
from evapflow.spec.periods import period_key

THROTTLED = "In period {}, with its heating throttled to suit the area that another needs: {}"


def explain(simulator: Simulator, outcome: Outcome) -> SolveError:
    """The cause alone, which is quick enough for every point of a study."""
    if not isinstance(simulator, YearSimulator):
        return explanation.explain(simulator, outcome)
    for lead, name, own in _failures(simulator, outcome):
        with simulator.flowsheet.apart():
            error = explanation.explain(simulator.parts[name].simulator, own)
        return SolveError(Message(lead, name, error.message), error.status)
    fault = "Each period works by itself, but no plant was found that suits them all."
    return SolveError(f"{fault} Give the areas, to see how each period runs on them.", "failed")


def investigate(simulator: Simulator, outcome: Outcome, case: Document | None) -> Outcome:
    """Raise the cause with its remedies, unless the search for those arrives at the answer."""
    if not isinstance(simulator, YearSimulator):
        return explanation.investigate(simulator, outcome, case)
    for lead, name, own in _failures(simulator, outcome):
        if lead != THROTTLED:  # a remedy for that plant would be one for a plant that nobody stated
            with simulator.flowsheet.apart(), _led_by(lead, name, case):
                explanation.investigate(simulator.parts[name].simulator, own, None)
        break
    raise explain(simulator, outcome)


def _failures(simulator: YearSimulator, outcome: Outcome) -> Iterator[tuple[str, str, Outcome]]:
    """The periods that cannot work by themselves, then those that cannot on the shared area."""
    for name, part in simulator.parts.items():
        if not (own := part.alone(outcome.p)).ok:
            yield "In period {}: {}", name, own
    for name, part in simulator.parts.items() if outcome.solved.all() else ():
        square = part.simulator.square
        if not (own := square.judge(*part.at(outcome.x, outcome.p), square.newton.everything)).ok:
            yield THROTTLED, name, own


@contextmanager
def _led_by(lead: str, name: str, case: Document | None) -> Iterator[None]:
    try:
        yield
    except SolveError as error:
        where = f"A value that the period gives itself is under periods.{name}."
        told = joined([Message(lead, name, error.message), where])
        remedies = (_in_period(remedy, name, case) for remedy in error.remedies)
        raise SolveError(told, error.status, remedies, Message(lead, name, error.cause)) from None


def _in_period(remedy: Remedy, name: str, case: Document | None) -> Remedy:
    """A value that the period gives itself is changed there, and any other for all periods."""

    def home(key: str) -> str:
        own = period_key(name, key)
        return own if case and keys.get(case.data, own) is not None else key

    return Remedy(remedy.text, {home(key): value for key, value in remedy.values.items()})
