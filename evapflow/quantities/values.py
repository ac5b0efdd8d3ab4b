"""Quantities: a number and a unit, read into the one set of units that the equations use."""

import math
import re
from decimal import Decimal
from functools import lru_cache
from numbers import Real

from evapflow.errors import CaseError
from evapflow.quantities import currencies
from evapflow.quantities.kinds import (
    FLOW,
    HEAT_LOSS,
    NUMBER,
    PRESSURE,
    SOLIDS,
    TEMPERATURE,
    Kind,
    alternatives,
    measured_by,
)
from evapflow.quantities.measures import AmbiguousUnit, readings, tidy

ATMOSPHERE = 101.325  # kPa
LONGEST = 200  # characters in a quantity

_QUANTITY = re.compile(
    r"([-+]?(?:\d(?:[\d.,_]|[ '](?=\d{3}(?!\d)))*|[.,]\d+)(?:[eE][-+]?\d+)?) ?(.*)"
)
_REFERENCE = re.compile(
    r"(.*?(?:bars?|pa|psi|atm?|hg|mercury|torr|ksc|wc|h2o|m\^?2|in\.?\^?2|sq\.? ?(?:in|cm)))"
    r"[.,]? ?[(\[_-]?"
    r"(a|abs|absolute|ü|ue|rel|eff|g|ga|gauge|guage|gage|(?:of )?vac|(?:of )?vacuum|v)\.?[)\]]?",
    re.IGNORECASE,
)
_RESPELLINGS = [
    (r"^([-+]) (?=\d)", r"\1"),
    (r"(?<=\d) ?[x×*·] ?10 ?(?:\^|\*\*) ?(?=[-+]?\d)", "e"),
    (r"^10 ?(?:\^|\*\*) ?(?=[-+]?\d)", "1e"),
]
_CURRENCY_FIRST = (rf"^({currencies.NAME}) ?([\d.,]+(?:[eE][-+]?\d+)?)(?: (?!per))?", r"\2 \1")


class Value(float):
    """A number from a case in inside units, with its kind, its text and its key in the file.

    A value that is marked `free`, or is tied to others, is an unknown; its number is NaN.
    """

    kind: Kind
    text: str
    key: str

    def __new__(cls, number: float, kind: Kind = NUMBER, text: str = "", key: str = "") -> "Value":
        value = super().__new__(cls, number)
        value.kind, value.text, value.key = kind, text or kind.write(number), key
        return value

    @property
    def is_free(self) -> bool:
        return math.isnan(self)

    @property
    def is_tied(self) -> bool:
        return self.text.startswith("=")


def free(kind: Kind, key: str = "") -> Value:
    return Value(math.nan, kind, "free", key)


def is_free(raw: object) -> bool:
    return isinstance(raw, str) and raw.strip().lower() == "free"


def read_quantity(raw: object, kind: Kind, ambient: float = ATMOSPHERE, key: str = "") -> Value:
    """Read a quantity of one kind and check that it is in range.

    >>> float(read_quantity("3.6 t/h", FLOW)), float(read_quantity("1 bar g", PRESSURE))
    (1.0, 201.325)
    """
    if isinstance(raw, Value):
        return raw
    try:
        text = text_of(raw, kind)
        if text.startswith("="):
            raise CaseError("This value cannot follow another. Give a number.")
        number, unit = split_quantity(text, kind)
        if not unit and _needs_no_unit(number, kind):
            unit, text = kind.si, f"{text} {kind.si}"
        if not unit and kind.unit:
            raise CaseError(f"'{text}' has no unit. Write, for example, '{text} {kind.si}'.")
        if not unit and kind.si == "%" and kind.high < number <= 100 * kind.high:
            fix = f"Write '{text} %' or {number / 100:g}."
            raise CaseError(f"{text} is too large for a fraction. {fix}")
        if number < 0 and (marked := _REFERENCE.fullmatch(unit)) and "v" in marked[2].lower():
            raise CaseError(f"'{text}' is a vacuum with a minus sign. Leave out the sign.")
        value = Value(in_unit(number, unit, kind, ambient), kind, text, key)
        check_range(value, kind.low, kind.high, ambient)
    except CaseError as error:
        raise CaseError(error.problems[0].message, key) from None
    return value


def read_unchecked(raw: object, kind: Kind, ambient: float) -> float:
    """A quantity in inside units, even if it is out of range: in a sweep, that spoils one point."""
    number, unit = split_quantity(str(raw), kind)
    if kind.unit and not unit and not _needs_no_unit(number, kind):
        raise CaseError(f"'{raw}' has no unit. Write, for example, '{raw} {kind.si}'.")
    return float(in_unit(number, unit or kind.unit, kind, ambient))


def read_change(text: str, kind: Kind) -> float:
    """A step or a spread, in a unit of the kind itself or of its differences."""
    number, unit = split_quantity(text, kind)
    if unit and kind.difference.unit == kind.unit:  # a gauge's zero does not matter to it
        return number * scale_of(unit, kind, 0)[1]
    return read_unchecked(text, kind.difference, 0)


def _needs_no_unit(number: float, kind: Kind) -> bool:
    """No flow, difference or price is the same in every unit. A lifetime is always in years."""
    has_one_zero = kind.name in (FLOW.name, TEMPERATURE.difference.name) or bool(kind.currency)
    return (number == 0 and has_one_zero) or kind.unit == "yr"


def kind_of(raw: object, kind: Kind) -> Kind:
    """The kind in which a quantity is written: a mass flow, say, may be given by volume."""
    if isinstance(raw, Value):
        return raw.kind
    try:
        unit = split_quantity(text_of(raw, kind), kind)[1] if alternatives(kind) else ""
    except CaseError:
        return kind
    return measured_by(unit, kind) if unit else kind


def are_other_measures(one: object, other: object) -> bool:
    """Whether two quantities state one thing in different ways.

    >>> are_other_measures("5 t/h", "6 m3/h"), are_other_measures("5 t/h", "2 kg/s")
    (True, False)
    """
    found = [(kind_of(one, kind), kind_of(other, kind)) for kind in (FLOW, SOLIDS, HEAT_LOSS)]
    are_texts = all(isinstance(raw, str | Real) for raw in (one, other))
    return are_texts and any(first.name != second.name for first, second in found)


@lru_cache(maxsize=1024)
def split_quantity(text: str, kind: Kind = NUMBER) -> tuple[float, str]:
    """The number and the unit's text."""
    spelled = tidy(text)
    for pattern, spelling in [_CURRENCY_FIRST] * bool(kind.currency) + _RESPELLINGS:
        spelled = re.sub(pattern, spelling, spelled)
    parts = _QUANTITY.fullmatch(spelled)
    if parts is None or re.match(r"[-:/⁄^+*] ?\d|\d(?! ?/ ?\D)", parts[2]):  # 1:30, 5-7, 1/2
        example = kind.show(kind.typical)
        raise CaseError(f"'{text}' is not a {kind.name}. Write one like '{example}'.")
    return read_number(parts[1]), parts[2]


def in_unit(number: float, unit: str, kind: Kind, ambient: float = ATMOSPHERE) -> float:
    """A reading (or an array of them) as the equations hold it. Pressures become absolute."""
    if kind.name == PRESSURE.name and (marked := _REFERENCE.fullmatch(tidy(unit))):
        pressure = kind.read(number, marked[1])
        reference = marked[2].lower().removeprefix("of ")[0]
        # The rest are gauge readings: Überdruck, relative and effective pressure.
        return {"a": pressure, "v": ambient - pressure}.get(reference, ambient + pressure)
    return kind.read(number, unit)


def without_reference(unit: str) -> str:
    """A unit without its mark of an absolute, gauge or vacuum reading."""
    marked = _REFERENCE.fullmatch(tidy(unit))
    return marked[1] if marked else unit


def scale_of(unit: str, kind: Kind, ambient: float = ATMOSPHERE) -> tuple[float, float]:
    """What a reading of 0 stands for, and what each 1 adds: negative for a vacuum."""
    zero = in_unit(0.0, unit, kind, ambient)
    return zero, in_unit(1.0, unit, kind, ambient) - zero


def reading_in(value: float, unit: str, kind: Kind, ambient: float = ATMOSPHERE) -> float:
    """The reverse of `in_unit`.

    >>> round(reading_in(301.325, "barg", PRESSURE), 9)
    2.0
    """
    if kind.name == PRESSURE.name and _REFERENCE.fullmatch(tidy(unit)):
        zero, size = scale_of(unit, kind, ambient)
        return (value - zero) / size
    return float(kind.convert(value, unit))


def is_unit(text: str) -> bool:
    """Whether some text is a unit of any kind, or is plainly meant as one, like `ton/h`."""
    if re.fullmatch(r"[A-Za-z]+(?:-\d+|1)|[A-Z]\d", text):  # a tag, like FT-3 or T2
        return text in ("M2", "s-1", "h-1", "min-1")
    try:
        readings(without_reference(text[:LONGEST]))
    except CaseError as error:
        return isinstance(error, AmbiguousUnit)
    return any(character.isalpha() or character in "%‰$℃℉" for character in text)


def read_number(text: str) -> float:
    """A number with a decimal point or comma, and with or without grouped thousands.

    >>> read_number("22,680.5"), read_number("1,5"), read_number("22.680,5")
    (22680.5, 1.5, 22680.5)
    """
    digits, e, exponent = re.sub(r"[ '_]", "", text).lower().partition("e")
    if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", text):
        whole, decimal = digits.replace(",", ""), digits.replace(",", ".")
        raise CaseError(f"'{text}' is ambiguous: it may mean {whole} or {decimal}. Write which.")
    if re.fullmatch(r"[-+]?[1-9]\d{0,2}((,\d{2,3})*,\d{3}\.\d*|(,\d{2,3})+,\d{3})", digits):
        digits = digits.replace(",", "")
    elif re.fullmatch(r"[-+]?[1-9]\d{0,2}((\.\d{3})+,\d*|(\.\d{3}){2,})", digits):
        digits = digits.replace(".", "")
    try:
        number = float(digits.replace(",", ".") + e + exponent)
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise CaseError(f"'{text}' is not a number. Write one like 22680.5.")
    return number


def written_like(number: float, value: Value, ambient: float = ATMOSPHERE, digits: int = 4) -> str:
    """A number in the unit of one of the user's values.

    >>> written_like(301.325, read_quantity("5 barg", PRESSURE))
    '2 barg'
    """
    unit = split_quantity(value.text, value.kind)[1]
    reading = reading_in(number, unit, value.kind, ambient)
    return f"{float(f'{reading:.{digits}g}'):.12g} {unit}".strip()


def check_range(value: Value, low: float, high: float, ambient: float = ATMOSPHERE) -> None:
    kind = value.kind

    def show(limit: float) -> str:
        is_plain = not limit or kind.si == "%" or kind.currency or "vac" in value.text.lower()
        return kind.show(limit) if is_plain else written_like(limit, value, ambient)

    if kind.positive and value <= 0:
        absolute = " Check the gauge or vacuum reading." if kind.name == PRESSURE.name else ""
        fault = f"must be above zero.{absolute}"
    elif value < low:
        fault = f"is too low: the least is {show(low)}."
    elif value > min(high, 1e15):
        fault = f"is too high: the most is {show(min(high, 1e15))}."
    else:
        return
    inside = f" ({kind.show(value)})" if kind.name in (PRESSURE.name, TEMPERATURE.name) else ""
    inside = "" if inside == f" ({value.text})" else inside
    raise CaseError(f"{value.text}{inside} {fault}", value.key)


def text_of(raw: object, kind: Kind) -> str:
    if isinstance(raw, bool) or not isinstance(raw, str | Real | Decimal):
        raise CaseError(f"Expected one {kind.name}, like '{kind.show(kind.typical)}'.")
    if (isinstance(raw, int) and abs(raw) > 10**LONGEST) or len(str(raw)) > LONGEST:
        raise CaseError(f"This is too long for a quantity: the most is {LONGEST} characters.")
    return tidy(str(raw))
