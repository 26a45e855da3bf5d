"""The base of everything that is stored: frozen, strict about names, lenient about spelling."""

from functools import cache
from typing import Any, Literal, Self, get_args, get_origin

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from designer.models.errors import InputError, choose, suggest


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
    def checked(cls, content: object, source: str = "") -> Self:
        """An instance made from a file's or a form's content. Bad content is an `InputError`."""
        try:
            return cls.model_validate(content)
        except ValidationError as cause:
            raise InputError(f"{source}{': ' if source else ''}{_explain(cause)}") from cause

    def changed(self, **changes: object) -> Self:
        """A copy with checked changes, which may be given as text: `changed(header="1")`."""
        kept = {name: getattr(self, name) for name in type(self).model_fields}
        return self.checked(kept | {name.lower().replace("-", "_"): new for name, new in changes.items()})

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
                raise InputError(f'"{key}" is unknown here.{hint}')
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


def _explain(cause: ValidationError) -> str:
    first = cause.errors()[0]
    place = " ".join(
        str(step + 1 if isinstance(step, int) else step).removesuffix("s") for step in first["loc"][:-1]
    )
    place = f"{place} {first['loc'][-1]}".strip() if first["loc"] else ""
    if first["type"] == "missing":
        return f"{place} is missing. Add it."
    message = first["msg"].removeprefix("Value error, ").replace("Input should", "it should")
    return f"{place}{': ' if place else ''}{message}{'' if message[-1] in '.?' else '.'}"
