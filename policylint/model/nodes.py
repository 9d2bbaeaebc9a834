"""How the classes of expressions are made.

Every command defines them all, and a frozen dataclass takes twice as long to define and to build.
So they are frozen for mypy alone.
"""

from dataclasses import dataclass, field
from functools import cached_property
from typing import ClassVar, TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(eq_default=False, frozen_default=True, field_specifiers=(field,))
def frozen(cls: type[T]) -> type[T]:
    return dataclass(eq=False, repr=False)(cls)


class ByValue:
    """Two are equal if they have the same class and the same positional fields."""

    __match_args__: ClassVar[tuple[str, ...]] = ()

    @cached_property
    def _identity(self) -> tuple[object, ...]:
        return type(self), *(getattr(self, name) for name in self.__match_args__)

    @cached_property
    def _hash(self) -> int:
        return hash(self._identity)

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ByValue) and self._identity == other._identity
