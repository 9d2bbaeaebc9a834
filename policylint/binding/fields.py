"""Reading the lines that have one key, as the schema says that they are written."""

from collections.abc import Hashable, Sequence

from policylint.binding.readers import read
from policylint.binding.scope import Scope
from policylint.model.figures import Figure
from policylint.model.schema import Label, Labelled, One
from policylint.syntax.source_text import InvalidError, invalid
from policylint.syntax.tree import Field, Item, Value


def read_field(mark: One, fields: Sequence[Field], scope: Scope) -> object:
    seen: dict[Hashable, Item] = {}

    def read_one(field: Field) -> object:
        if field.label and field.values:
            raise invalid(field.label.span, f"`{field.key}` takes no label.", "Remove it.")
        scope.claim(seen, None, field)
        return _values(mark, field, scope)

    return scope.each(fields, read_one)[0]


def read_labelled(mark: Labelled, fields: Sequence[Field], scope: Scope) -> dict[object, object]:
    seen: dict[Hashable, Item] = {}

    def read_one(field: Field) -> tuple[object, object]:
        if not field.values:
            raise InvalidError
        if mark.label.need and not field.label:
            help = f"Write it as in `{field.key} {mark.label.sample}: ...`."
            raise invalid(field.span, f"`{field.key}` needs a label before the colon.", help)
        label = read_label(mark.label, field.label, scope)
        scope.claim(seen, label, field)
        return label, _values(mark, field, scope)

    return dict(scope.each(fields, read_one))


def read_label(label: Label, written: Value | None, scope: Scope) -> Hashable:
    value = read(label.form, written, scope) if written else None
    return value.value if isinstance(value, Figure) else value


def _values(mark: One | Labelled, field: Field, scope: Scope) -> object:
    if not field.values:
        raise InvalidError
    if mark.many:
        return tuple(scope.each(field.values, lambda value: read(mark.form, value, scope)))
    if len(field.values) > 1:
        message = f"`{field.key}` takes one value, but has {len(field.values)}."
        help = "Keep one. Text that has commas belongs in double quotes."
        raise invalid(field.value_span, message, help)
    return read(mark.form, field.values[0], scope)
