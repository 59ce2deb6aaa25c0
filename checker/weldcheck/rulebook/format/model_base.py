"""What the models of rule files have in common.

Importing pydantic takes a quarter of a small check. So a model is a plain class, and the shipped
files, which the tests validate, are read without it. It validates the rest, and writes the schema.
"""

from collections.abc import Callable, Mapping, Set
from copy import copy
from functools import cache, reduce
from operator import or_
from types import UnionType
from typing import Annotated, Any, ClassVar, Self, Union, dataclass_transform, get_args, get_origin

_Convert = Callable[[Any], Any]


class Limits:
    """In an ``Annotated`` type: the arguments of pydantic's ``Field`` that bound its values."""

    def __init__(self, **limits: Any) -> None:
        self.limits = limits


@dataclass_transform(kw_only_default=True)
class Model:
    """Its annotations are its fields. If it is ``open``, other keys go into ``model_extra``.

    Calling it checks only the keys. ``model_validate`` checks the values too.
    """

    __slots__ = ("__dict__", "model_extra", "model_fields_set")
    model_fields: ClassVar[dict[str, Any]] = {}
    _defaults: ClassVar[dict[str, Any]] = {}
    _open: ClassVar[bool] = False

    def __init_subclass__(cls, open: bool = False) -> None:
        cls.model_fields = cls.model_fields | cls.__annotations__
        cls._defaults = {n: getattr(cls, n) for n in cls.model_fields if hasattr(cls, n)}
        cls._open = open or cls._open

    def __init__(self, /, **written: Any) -> None:
        fields, own = self.model_fields, {**self._defaults, **written}
        self.model_extra = {key: own.pop(key) for key in written if key not in fields}
        self.model_fields_set = set(written)
        model: type = type(self)
        if len(own) < len(fields) or (self.model_extra and not self._open):
            self._for_pydantic().model_validate(written)
        for name, convert in _conversions(model).items():
            if name in written:
                own[name] = convert(own[name])
        self.__dict__ = own

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self.model_dump() == other.model_dump()

    @classmethod
    def model_validate(cls, written: Mapping[str, Any]) -> Self:
        """Raises pydantic's ``ValidationError``, which is a ``ValueError``."""
        cls._for_pydantic().model_validate(written)
        return cls(**written)

    @classmethod
    def model_json_schema(cls) -> dict[str, Any]:
        schema: dict[str, Any] = cls._for_pydantic().model_json_schema()
        return schema

    @classmethod
    def _for_pydantic(cls) -> Any:
        model: type = cls
        return _twin(model)

    def model_copy(self, update: Mapping[str, Any]) -> Self:
        other = copy(self)
        other.__dict__ = {**vars(self), **update}
        other.model_fields_set = self.model_fields_set | update.keys()
        return other

    def model_dump(
        self, exclude: Set[str] = frozenset(), exclude_defaults: bool = False
    ) -> dict[str, Any]:
        def plain(value: Any) -> Any:
            if isinstance(value, Model):
                return value.model_dump(exclude_defaults=exclude_defaults)
            return list(map(plain, value)) if isinstance(value, list) else value

        values = {name: vars(self)[name] for name in self.model_fields} | self.model_extra
        return {
            name: plain(value)
            for name, value in values.items()
            if name not in exclude
            and not (exclude_defaults and self._defaults.get(name, ...) == value)
        }


@cache
def _conversions(model: type[Model]) -> dict[str, _Convert]:
    found = {name: _conversion(kind) for name, kind in model.model_fields.items()}
    return {name: convert for name, convert in found.items() if convert}


def _conversion(kind: Any) -> _Convert | None:
    """What makes tables into models, and whole numbers into floats. Any other value stays."""
    origin, arguments = get_origin(kind), get_args(kind)
    if kind is float:
        return lambda value: float(value) if type(value) is int else value
    if origin is None and isinstance(kind, type) and issubclass(kind, Model):
        return lambda value: kind(**value) if type(value) is dict else value
    if origin is Annotated:
        return _conversion(arguments[0])
    if origin in (Union, UnionType) and (each := list(filter(None, map(_conversion, arguments)))):
        return reduce(lambda first, second: lambda value: second(first(value)), each)
    if origin is list and (item := _conversion(arguments[0])):
        return lambda value: list(map(item, value)) if type(value) is list else value
    if origin is dict and (entry := _conversion(arguments[1])):
        return lambda v: {key: entry(v[key]) for key in v} if type(v) is dict else v
    return None


@cache
def _twin(kind: Any) -> Any:
    """The same type, as pydantic wants it."""
    from pydantic import ConfigDict, Field, create_model

    origin, arguments = get_origin(kind), get_args(kind)
    if origin is None and isinstance(kind, type) and issubclass(kind, Model):
        fields: dict[str, Any] = {
            name: (_twin(each), kind._defaults.get(name, ...))
            for name, each in kind.model_fields.items()
        }
        config = ConfigDict(extra="allow" if kind._open else "forbid", strict=True)
        config["defer_build"] = True
        return create_model(kind.__name__, __config__=config, __doc__=kind.__doc__, **fields)
    if origin is Annotated:
        return Annotated[_twin(arguments[0]), Field(**arguments[1].limits)]
    if origin in (Union, UnionType):
        return reduce(or_, map(_twin, arguments))
    return origin[tuple(map(_twin, arguments))] if origin in (list, dict) else kind
