"""Preparing a case for a fit: a number for each estimate, and as many equations as unknowns."""

from collections.abc import Iterable, Mapping
from typing import Any

import casadi as ca

from evapflow.errors import CaseError, suggest
from evapflow.quantities import kinds
from evapflow.quantities.values import Value
from evapflow.readers import keys
from evapflow.simulation.building import build_flowsheet
from evapflow.simulation.simulator import Simulator
from evapflow.spec.document import Document
from evapflow.spec.per_effect import of_effect

# Keys of `train` that a fit can start by itself where the case has no number.
_STARTS = {
    "U": kinds.COEFFICIENT.write(kinds.COEFFICIENT.typical),
    "fouling": "0 m2 K/W",
    "heat_loss": "0 %",
    "vent_loss": "0 %",
    "leak": "0 kg/s",
    "line_loss": "0 K",
}
_ONE_EACH = ("U", "fouling")  # the others are one for all, unless the case has one for each


def with_starts(document: Document, estimate: Iterable[str]) -> Document:
    """The case with a number at each key to be estimated."""
    for written in estimate:
        name, effect = _train_key(written)
        train = document.spec.train
        if train is None or name not in _STARTS:
            continue
        stated, effects = getattr(train, name), range(1, train.effects + 1)
        if effect is not None and effect not in effects:
            fault = f"'{written}' names no effect: the train has {train.effects}."
            raise CaseError(fault, "fit.estimate")
        if effect is None and name not in _ONE_EACH and not isinstance(stated, list | dict):
            starts = {f"train.{name}": _start(stated, name)}
        else:
            if isinstance(stated, list):
                effects = effects[: len(stated)]
            starts = {
                f"train.{name}.{n}": _start(of_effect(stated, n), name)
                for n in (effects if effect is None else [effect])
            }
        document = document.with_values(starts)
    return document


def estimated_keys(estimate: Iterable[str], given: Iterable[str]) -> list[str]:
    """The given values that `estimate` names: `train.U` stands for `train.U.1` and the rest."""
    given, found = list(given), []
    for written in estimate:
        name, effect = _train_key(written)
        stem = keys.fold(keys.join("train", name, effect or "") if name else written)
        stems = (f"{stem}.", f"units.{stem}.")
        named = [key for key in given if f"{keys.fold(key)}.".startswith(stems)]
        if not named:
            hint = suggest(written, [*given, *(f"train.{name}" for name in _STARTS)])
            fault = f"'{written}' is not a value in the case, so there is none to start from."
            raise CaseError(f"{fault} {hint}", "fit.estimate")
        found += named
    return list(dict.fromkeys(found))


def squared(document: Document, changes: Iterable[Mapping[str, Any]]) -> tuple[Document, Simulator]:
    """The case after those of the changes, tried in turn, that mend its count of given values.

    A case for a fit may well give more values than one for a run, or fewer: the readings decide.
    """
    simulator = Simulator(build_flowsheet(document))
    for change in changes:
        if simulator.system.is_square:
            break
        try:
            changed = document.with_values(change)
            trial = Simulator(build_flowsheet(changed))
        except CaseError:
            continue
        if _unmatched(trial) < _unmatched(simulator):
            document, simulator = changed, trial
    return document, simulator


def _unmatched(simulator: Simulator) -> int:
    pattern = simulator.system.jacobian.sparsity()
    return int(sum(pattern.shape) - 2 * ca.sprank(pattern))


def _train_key(written: str) -> tuple[str | None, int | None]:
    """The name and effect in `train.U`, `train.U.2`, `effects.U` or `effects.2.U`."""
    section, *parts = written.split(".")
    numbers = [int(part) for part in parts if part.isdecimal() and len(part) < 9]
    names = [keys.match(part, _STARTS) for part in parts if not part.isdecimal()]
    if keys.fold(section) in ("train", "effects") and len(names) == 1 and len(numbers) < 2:
        return names[0], next(iter(numbers), None)
    return None, None


def _start(stated: Any, name: str) -> str:
    return stated.text if isinstance(stated, Value) and not stated.is_free else _STARTS[name]
