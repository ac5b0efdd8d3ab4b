"""The building blocks of the schema: sections, and fields that read what people type."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, TypeVar, get_args

from pydantic import (
    BaseModel,
    ConfigDict,
    GetCoreSchemaHandler,
    GetJsonSchemaHandler,
    ValidationError,
    ValidationInfo,
    model_validator,
)
from pydantic_core import core_schema

from evapflow.errors import MOST_LISTED, CaseError, InputProblem, nearest, suggest
from evapflow.quantities.kinds import Kind
from evapflow.quantities.values import ATMOSPHERE, Value, free, is_free, read_quantity
from evapflow.readers import keys

T = TypeVar("T")
Reader = Callable[[Any, float], Any]  # raw data and ambient pressure in, checked value out


@dataclass(frozen=True)
class Reads:
    """Marks a field as read by one function: `Annotated[Value, quantity(FLOW)]`."""

    read: Reader
    json_schema: Any  # or a function that makes it, where that is slow

    def __hash__(self) -> int:
        return hash(self.read)

    def __get_pydantic_core_schema__(self, _: Any, handler: GetCoreSchemaHandler) -> Any:
        def validate(raw: Any, info: ValidationInfo) -> Any:
            try:
                return self.read(raw, (info.context or {}).get("ambient", ATMOSPHERE))
            except CaseError as error:
                raise ValueError(error) from None  # pydantic gathers only ValueErrors

        return core_schema.with_info_plain_validator_function(validate)

    def __get_pydantic_json_schema__(self, _: Any, handler: GetJsonSchemaHandler) -> Any:
        return dict(self.json_schema() if callable(self.json_schema) else self.json_schema)


class Section(BaseModel):
    """A mapping in a case file. Keys match in any letter case; an empty value is left out."""

    model_config = ConfigDict(extra="forbid", populate_by_name=True, defer_build=True)

    @model_validator(mode="wrap")
    @classmethod
    def _spell_keys(cls, data: Any, validate: Callable[[Any], Any]) -> Any:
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
                problems.append(
                    InputProblem("Duplicate key: it is given twice. Keep one.", str(written))
                )
            elif value is not None:
                spelled[name] = value
        try:
            section = validate(spelled)
        except ValidationError as error:
            # A misspelt key is one fault, not also a missing one.
            faults = problems_in(error)
            problems += [p for p in faults if p.key in spelled or p.key not in meant]
        if problems:
            raise ValueError(CaseError(problems))
        return section

    @classmethod
    def _hint(cls, written: Any, known: list[str]) -> str:
        section, dot, rest = str(written).partition(".")
        if dot and keys.match(section, known):
            return f"In a file, write '{rest}' indented under '{section}'."
        homes = [
            name
            for name, field in cls.model_fields.items()
            for inner in (field.annotation, *get_args(field.annotation))
            if keys.match(written, getattr(inner, "model_fields", ()))
        ]
        if homes and not nearest(written, known):
            return f"It belongs under {' or '.join(homes)}. Move or indent it."
        return suggest(written, known)

    def stated(self, *names: str) -> dict[str, Any]:
        """The keys that have a value, of those named or else of all."""
        values = {name: getattr(self, name) for name in names or type(self).model_fields}
        return {name: value for name, value in values.items() if value is not None}


def refuse(message: str, key: str = "") -> ValueError:
    """The error for a validator to raise; `key` counts from the section."""
    return ValueError(CaseError(message, key))


def quantity(kind: Kind, *words: str, may_be_free: bool = True) -> Reads:
    """A quantity, `free`, or one of some words such as a correlation's name."""

    def read(raw: Any, ambient: float) -> Value | str:
        if may_be_free and is_free(raw):
            return free(kind)
        if isinstance(raw, str) and words and raw[:1].isalpha():
            if word := keys.match(raw, words):
                return str(word)
            raise CaseError(f"'{raw}' is neither a {kind.name} nor known. {suggest(raw, words)}")
        return read_quantity(raw, kind, ambient)

    examples = [kind.show(kind.typical), *words]
    types = "string" if kind.unit else ["string", "number"]
    return Reads(read, {"type": types, "examples": examples})


def fixed(kind: Kind, *words: str) -> Reads:
    """A quantity that cannot be `free`."""
    return quantity(kind, *words, may_be_free=False)


def choice(*words: str) -> Reads:
    def read(raw: Any, _: float) -> str:
        if word := keys.match(raw, words):
            return str(word)
        raise CaseError(f"'{raw}' is not known here. {suggest(raw, words)}")

    return Reads(read, {"enum": list(words)})


def whole_number(low: int, high: int) -> Reads:
    def read(raw: Any, _: float) -> int:
        digits = re.sub(r"^\+|[.,]0{1,2}$", "", str(raw).strip())
        if digits.isdecimal() and len(digits) < 19 and low <= int(digits) <= high:
            return int(digits)
        raise CaseError(f"Expected a whole number from {low} to {high}, not '{raw}'.")

    return Reads(read, {"type": "integer", "minimum": low, "maximum": high})


def _read_text(raw: Any, _: float) -> str:
    if isinstance(raw, Mapping | list):
        raise CaseError("Expected one line of text. Put it in quotes.")
    return str(raw)


Text = Annotated[str, Reads(_read_text, {"type": "string"})]


def schema_of(section: type[Section]) -> dict[str, Any]:
    """A section's JSON Schema in one piece, for a field that reads it by hand."""
    schema = section.model_json_schema()
    parts = schema.pop("$defs", {})

    def inline(node: Any) -> Any:
        if isinstance(node, dict):
            part = parts[node["$ref"].rpartition("/")[2]] if "$ref" in node else {}
            return {name: inline(item) for name, item in (part | node).items() if name != "$ref"}
        return [inline(item) for item in node] if isinstance(node, list) else node

    return dict(inline(schema))


def gather(read: Callable[[Any], T], items: Mapping[Any, Any]) -> dict[Any, T]:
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


def read_section(section: type[Section], raw: Any, ambient: float = ATMOSPHERE) -> Any:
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


def label(node: Any, key: str = "") -> None:
    """Tell every value under a checked section its own key."""
    if isinstance(node, Value):
        node.key = key
    elif isinstance(node, BaseModel):
        for name, field in type(node).model_fields.items():
            label(getattr(node, name), keys.join(key, field.alias or name))
    elif isinstance(node, Mapping | list):
        for place, item in node.items() if isinstance(node, Mapping) else enumerate(node, 1):
            label(item, keys.join(key, place))


def values_in(node: Any) -> Iterator[Value]:
    if isinstance(node, Value):
        yield node
    elif isinstance(node, BaseModel | Mapping | list):
        for item in node if isinstance(node, list) else dict(node).values():
            yield from values_in(item)
