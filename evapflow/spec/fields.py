"""The building blocks of the schema: sections, and fields that read what people type."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Annotated, Generic, Self, TypeVar, cast, get_args

from pydantic import BaseModel, ConfigDict, ValidationError, ValidationInfo, model_validator
from pydantic_core import core_schema

from evapflow.errors import MOST_LISTED, CaseError, InputProblem, nearest, suggest
from evapflow.quantities.kinds import Kind
from evapflow.quantities.ties import is_tie, tied
from evapflow.quantities.values import ATMOSPHERE, Value, free, is_free, kind_of, read_quantity
from evapflow.readers import keys
from evapflow.readers.plain import Json

K = TypeVar("K")
R = TypeVar("R")
S = TypeVar("S", bound="Section")
T = TypeVar("T")
Reader = Callable[[object, float], T]  # raw data and ambient pressure in, checked value out


@dataclass(frozen=True)
class Reads(Generic[T]):
    """Marks a field as read by one function: `Annotated[Value, quantity(FLOW)]`."""

    read: Reader[T]
    json_schema: Json | Callable[[], Json]  # a function, where making it is slow

    def __hash__(self) -> int:
        return hash(self.read)

    def __get_pydantic_core_schema__(self, _: object, handler: object) -> core_schema.CoreSchema:
        def validate(raw: object, info: ValidationInfo) -> T:
            try:
                return self.read(raw, (info.context or {}).get("ambient", ATMOSPHERE))
            except CaseError as error:
                raise ValueError(error) from None  # pydantic gathers only ValueErrors

        return core_schema.with_info_plain_validator_function(validate)

    def __get_pydantic_json_schema__(self, _: object, handler: object) -> Json:
        return self.schema()

    def schema(self) -> Json:
        return dict(self.json_schema() if callable(self.json_schema) else self.json_schema)


TOP_LEVEL: list[str] = []  # the sections of a case, which `schema` fills in


class Section(BaseModel):
    """A mapping in a case file. Keys match in any letter case; an empty value is left out."""

    model_config = ConfigDict(extra="forbid", populate_by_name=True, defer_build=True)

    @model_validator(mode="wrap")
    @classmethod
    def _spell_keys(cls, data: object, validate: Callable[[object], Self]) -> Self:
        if isinstance(data, str) and (tight := re.match(r"(\w+):(\S.{0,30}?)(?= \w+:|$)", data)):
            raise refuse(f"A key takes a colon and then a space. Write '{tight[1]}: {tight[2]}'.")
        if is_free(data):
            raise refuse("`free` is for one value. Leave this section out, or free a key in it.")
        if not isinstance(data, Mapping):
            return validate(data)
        known = [field.alias or name for name, field in cls.model_fields.items()]
        spelled, problems, meant = {}, list[InputProblem](), set()
        for written, value in data.items():
            name = keys.match(written, known)
            if name is None:
                hint = cls._hint(written, known) if len(problems) < MOST_LISTED else ""
                problems.append(InputProblem(f"Unknown key. {hint}", str(written)))
                meant.add(hint and nearest(written, known))
            elif name in spelled:
                fault = "Duplicate key: it is given twice. Keep one."
                problems.append(InputProblem(fault, str(written)))
            elif value is not None:
                spelled[name] = value
        try:
            section = validate(spelled)
            if not problems:
                section.check()
        except CaseError as error:
            problems = error.problems
        except ValidationError as error:
            # A misspelt key is one fault, not also a missing one.
            faults = problems_in(error)
            problems += [p for p in faults if p.key in spelled or p.key not in meant]
        if problems:
            raise ValueError(CaseError(problems))
        return section

    def check(self) -> None:
        """Raise a CaseError if the keys, each sound by itself, do not go together."""

    @classmethod
    def _hint(cls, written: object, known: list[str]) -> str:
        section, dot, rest = str(written).partition(".")
        if dot and keys.match(section, known):
            return f"In a file, write '{rest}' indented under '{section}'."
        homes = [
            name
            for name, field in cls.model_fields.items()
            for inner in (field.annotation, *get_args(field.annotation))
            if keys.match(written, getattr(inner, "model_fields", ()))
        ]
        if keys.match(written, TOP_LEVEL) and not nearest(written, known):
            inside = f" (or else under {' or '.join(homes)})" if homes else ""
            return f"It belongs at the top level{inside}. Take away its indent."
        if homes and not nearest(written, known):
            return f"It belongs under {' or '.join(homes)}. Move or indent it."
        return suggest(written, known)

    def stated(self, *names: str) -> dict[str, object]:
        """The keys that have a value, of those named or else of all."""
        values = {name: getattr(self, name) for name in names or type(self).model_fields}
        return {name: value for name, value in values.items() if value is not None}


def refuse(message: str) -> ValueError:
    """The error for a pydantic validator to raise."""
    return ValueError(CaseError(message))


def raise_faults(faults: Mapping[str, str | None]) -> None:
    if problems := [InputProblem(fault, key) for key, fault in faults.items() if fault]:
        raise CaseError(problems)


def quantity(kind: Kind, *words: str, may_be_free: bool = True) -> Reads[Value | str]:
    """A quantity in any measure, `free`, a tie, or one of some words such as a method's name."""

    def read(raw: object, ambient: float) -> Value | str:
        if may_be_free and is_free(raw):
            return free(kind)
        if may_be_free and is_tie(raw):
            return tied(raw, kind)
        if isinstance(raw, str) and words and raw[:1].isalpha():
            if word := keys.match(raw, words):
                return word
            raise CaseError(f"'{raw}' is neither a {kind.name} nor known. {suggest(raw, words)}")
        return read_quantity(raw, kind_of(raw, kind) if may_be_free else kind, ambient)

    examples = [kind.show(kind.typical), *words]
    types = "string" if kind.unit else ["string", "number"]
    return Reads(read, {"type": types, "examples": examples})


def fixed(kind: Kind, *words: str) -> Reads[Value | str]:
    """A quantity that the plant cannot find: it is not `free`, tied or in another measure."""
    return quantity(kind, *words, may_be_free=False)


def choice(*words: str, also: Mapping[str, str] | None = None) -> Reads[str]:
    """`also` has other names for some of the words."""
    meanings = {word: word for word in words} | dict(also or {})

    def read(raw: object, _: float) -> str:
        if word := keys.match(raw, meanings):
            return meanings[word]
        raise CaseError(f"'{raw}' is not known here. {suggest(raw, words)}")

    hyphenated = [word.replace("_", "-") for word in also or () if "_" in word]
    return Reads(read, {"enum": [*meanings, *hyphenated], "x-choices": list(words)})


def whole_number(low: int, high: int) -> Reads[int]:
    def read(raw: object, _: float) -> int:
        digits = re.sub(r"^\+|[.,]0{1,2}$", "", str(raw).strip())
        if digits.isdecimal() and len(digits) < 19 and low <= int(digits) <= high:
            return int(digits)
        raise CaseError(f"Expected a whole number from {low} to {high}, not '{raw}'.")

    return Reads(read, {"type": "integer", "minimum": low, "maximum": high})


def _read_text(raw: object, _: float) -> str:
    if isinstance(raw, Mapping | list):
        raise CaseError("Expected one line of text. Put it in quotes.")
    return str(raw)


Text = Annotated[str, Reads(_read_text, {"type": "string"})]


def schema_of(section: type[Section]) -> Json:
    """A section's JSON Schema in one piece, for a field that reads it by hand."""
    schema = section.model_json_schema()
    parts = schema.pop("$defs", {})

    def inline(node: object) -> object:
        if isinstance(node, dict):
            part = parts[node["$ref"].rpartition("/")[2]] if "$ref" in node else {}
            return {name: inline(item) for name, item in (part | node).items() if name != "$ref"}
        return [inline(item) for item in node] if isinstance(node, list) else node

    return cast(Json, inline(schema))


def gather(read: Callable[[R], T], items: Mapping[K, R]) -> dict[K, T]:
    """Read every item of a mapping, and report all the faults together."""
    values, problems = {}, []
    for name, raw in items.items():
        try:
            values[name] = read(raw)
        except CaseError as error:
            problems += [InputProblem(p.message, keys.join(name, p.key)) for p in error.problems]
    if problems:
        raise CaseError(problems)
    return values


def by_name(read: Callable[[object], T], raw: object, fault: str) -> dict[str, T]:
    """Read a mapping whose keys are the user's own names. `fault` refuses anything else."""
    if not isinstance(raw, Mapping):
        raise CaseError(fault)
    return gather(read, {str(name): item for name, item in raw.items()})


def read_section(section: type[S], raw: object, ambient: float = ATMOSPHERE) -> S:
    try:
        return section.model_validate(raw, context={"ambient": ambient})
    except ValidationError as error:
        raise CaseError(problems_in(error)) from None


_PLAIN_WORDS = {
    "missing": "This key is missing. Add it.",
    "model_type": "Expected keys and values here, like {key: value}.",
    "dict_type": "Expected keys and values here, like {key: value}.",
    "list_type": "Expected a list here, like [a, b].",
    "bool_parsing": "Expected true or false.",
    "bool_type": "Expected true or false.",
}


def problems_in(error: ValidationError) -> list[InputProblem]:
    """Pydantic's errors in our words, under dotted keys."""
    problems = []
    for fault in error.errors():
        key = keys.join(*(part + 1 if isinstance(part, int) else part for part in fault["loc"]))
        cause = next(iter(getattr(fault.get("ctx", {}).get("error"), "args", ())), None)
        if isinstance(cause, CaseError):
            problems += [InputProblem(p.message, keys.join(key, p.key)) for p in cause.problems]
        else:
            problems.append(InputProblem(_PLAIN_WORDS.get(fault["type"], fault["msg"] + "."), key))
    return problems


def label(node: object, key: str = "") -> None:
    """Tell every value under a checked section its own key."""
    if isinstance(node, Value):
        node.key = key
    elif isinstance(node, BaseModel):
        for name, field in type(node).model_fields.items():
            label(getattr(node, name), keys.join(key, field.alias or name))
    elif isinstance(node, Mapping | list):
        for place, item in node.items() if isinstance(node, Mapping) else enumerate(node, 1):
            label(item, keys.join(key, place))


def values_in(node: object) -> Iterator[Value]:
    if isinstance(node, Value):
        yield node
    elif isinstance(node, BaseModel | Mapping | list):
        for item in node if isinstance(node, list) else dict(node).values():
            yield from values_in(item)
