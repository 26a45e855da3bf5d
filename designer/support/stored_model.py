"""The base class of stored models. They are frozen, refuse unknown names and ignore letter case."""

import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Annotated, Any, Literal, NoReturn, Self, get_args, get_origin

from pydantic import AfterValidator, BaseModel, ConfigDict, ValidationError, model_validator

from designer.support import limits
from designer.support.errors import InputError, choose, suggest
from designer.support.storage import decode_text, parse_toml, read_bytes
from designer.support.toml_lines import line_of

_BRANCH = re.compile(r"function-|tuple\[|\[key\]")  # what pydantic adds to a place for a union or a key
# In TOML's words, where pydantic has Python's.
_WANTED = {
    "string_type": "it should be text in quotation marks",
    "bytes_type": "it should be a picture as Base64 text",
    "tuple_type": "it should be a list, as in [...] or under [[double brackets]]",
    "string_pattern_mismatch": "it is empty or malformed",
    "greater_than": "it should be greater than {gt:.15g}",
    "greater_than_equal": "it should be greater than or equal to {ge:.15g}",
    "less_than": "it should be less than {lt:.15g}",
    "less_than_equal": "it should be less than or equal to {le:.15g}",
    "literal_error": "it should be {expected}",
    **dict.fromkeys(("int_type", "int_parsing", "int_from_float"), "it should be a whole number"),
    **dict.fromkeys(("float_type", "float_parsing", "finite_number"), "it should be a number"),
    **dict.fromkeys(("bool_type", "bool_parsing"), "it should be true or false"),
    **dict.fromkeys(
        ("dict_type", "model_type"), "it should be a table, as in {{...}} or under [single brackets]"
    ),
}

Caseless = Annotated[str, AfterValidator(str.lower)]  # the name of a fact, a list, a word or a rule


class ReadOnly(dict[Any, Any]):
    """A dictionary that can't be changed. `|` and `copy` give ordinary ones."""

    def _refuse(self, *arguments: object, **named: object) -> NoReturn:
        raise TypeError("A design never changes. Make a changed copy with designer.edit().")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[type[Self], tuple[dict[Any, Any]]]:
        return type(self), (dict(self),)


def _read_only(value: Any) -> Any:
    if type(value) is not dict:
        return value
    is_nested = dict in map(type, value.values())
    return ReadOnly({key: _read_only(inner) for key, inner in value.items()} if is_nested else value)


class Stored(BaseModel):
    """Takes names and choices in any letter case, and refuses a name that it doesn't know."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", populate_by_name=True, coerce_numbers_to_str=True, allow_inf_nan=False
    )

    @classmethod
    def choices(cls, name: str) -> tuple[str, ...]:
        """The values that an attribute can take; empty when it is free."""
        return _choices(cls).get(name, ())

    @classmethod
    def checked(cls, content: object, source: str = "", data: bytes = b"") -> Self:
        """An instance made from a file's or a form's content. Bad content is an `InputError`.

        With the file's `data`, the error names the line.
        """
        try:
            return cls.model_validate(content)
        except ValidationError as cause:
            first = cause.errors(include_url=False, include_input=False)[0]
            raise _refusal(first, source, data) from cause

    @classmethod
    def read(cls, path: Path) -> Self:
        data = read_bytes(path, limits.STORED_FILE_BYTES)
        return cls.checked(parse_toml(data, str(path)), str(path), data)

    def changed(self, **changes: object) -> Self:
        """A copy with checked changes, which may be given as text: `changed(header="1")`."""
        kept = {name: getattr(self, name) for name in type(self).model_fields}
        names, spelt = (
            _names(type(self)),
            {key.lower().replace("-", "_"): new for key, new in changes.items()},
        )
        return self.checked(kept | {names.get(key, key): new for key, new in spelt.items()})

    def model_post_init(self, context: Any) -> None:
        values = vars(self)
        values.update({name: _read_only(value) for name, value in values.items() if type(value) is dict})

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        changes = {name: _read_only(value) for name, value in (update or {}).items()}
        return super().model_copy(update=changes, deep=deep)

    @model_validator(mode="before")
    @classmethod
    def _respell(cls, content: Any) -> Any:
        if not isinstance(content, dict):
            return content
        names, choices, respelt = _names(cls), _choices(cls), {}
        for key, value in content.items():
            name = names.get(str(key).lower().replace("-", "_"))
            if name is None:
                hint = suggest(str(key), names) or f" Use one of {', '.join(cls.model_fields)}."
                raise InputError(f'"{key}" is unknown here.{hint}', where=str(key), value=str(key))
            if name in respelt:
                message = f'"{key}" is given twice, in two spellings. Use one of them throughout.'
                raise InputError(message, where=name, value=str(key))
            known = name not in choices or value in choices[name]
            respelt[name] = value if known else choose(name, str(value), choices[name])
        return respelt


@cache
def _names(model: type[Stored]) -> dict[str, str]:
    fields = model.model_fields
    return {field.alias: name for name, field in fields.items() if field.alias} | {
        name: name for name in fields
    }


@cache
def _choices(model: type[Stored]) -> dict[str, tuple[str, ...]]:
    types = {name: field.annotation for name, field in model.model_fields.items()}
    return {name: get_args(kind) for name, kind in types.items() if get_origin(kind) is Literal}


def _refusal(problem: Mapping[str, Any], source: str, data: bytes) -> InputError:
    """Pydantic's first problem as an error that names its file, line and key."""
    steps = [step for step in problem["loc"] if not _BRANCH.match(str(step))]
    context = problem.get("ctx", {})
    if not isinstance(cause := context.get("error"), InputError):
        wanted = _WANTED.get(problem["type"], "").format_map(context)
        cause = InputError(f"{wanted or str(cause or problem['msg']).rstrip('.')}.")
    if data and (line := line_of(steps, cause.where, cause.value, decode_text(data, source))):
        source += f", line {line}"
    words = [str(step + 1 if isinstance(step, int) else step) for step in steps]
    place = " ".join([*(word.removesuffix("s") for word in words[:-1]), *words[-1:]])
    if problem["type"] == "missing":
        cause, place = InputError(f"{place} is missing. Add it."), ""
    return cause.placed(": ".join(filter(None, (source, place))), where=cause.where or ".".join(words))
