"""The newer ways to declare constructors."""

from dataclasses import replace

from harness.emitter.constructors import parameter_shorthands
from harness.emitter.spellings.facts import assigned_in
from harness.emitter.spellings.spelling import Spelling, choice
from machine.kernel.printing.layout import words
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax.walk import descendants


class PrivateNamedParameters(Spelling):
    """`C({int x = 0}) : _x = x;`  ->  `C({this._x = 0});`"""

    def shorthands_of(self, node: n.Constructor, owner: n.Class) -> tuple[dict[str, str], n.Constructor]:
        return parameter_shorthands(node, owner, has_private_names=True)


def _primary(declaration: n.Class) -> n.Constructor | None:
    """The one that all others redirect to, if it neither assigns its parameters nor initializes a field again."""
    own = [
        c
        for c in declaration.constructors
        if not any(isinstance(step, n.RedirectingInitializer) for step in c.initializers)
    ]
    if len(own) != 1:
        return None
    steps, initialized = (
        own[0].initializers,
        {field.name for field in declaration.fields if field.initializer},
    )
    assigned = set(assigned_in([part for step in steps for part in descendants(step)]))
    repeats = any(isinstance(step, n.FieldInitializer) and step.field in initialized for step in steps)
    return None if repeats or any(p.name in assigned for p in own[0].function.parameters) else own[0]


class PrimaryConstructors(Spelling):
    """`class C { final int x; C(this.x); C.one() : this(1); }`  ->  `class C(final int x) { new one() : this(1); }`"""

    def constructor_name(self, owner: str, name: str) -> str:
        return (
            words("new", name not in ("", "new") and name)
            if choice(3, owner, name)
            else super().constructor_name(owner, name)
        )

    def factory_name(self, owner: str, name: str) -> str:
        return (
            words("factory", name)
            if choice(3, owner, name) and name != owner
            else super().factory_name(owner, name)
        )

    def representation_parameter(self, node: n.Extension) -> str:
        return "final " * choice(2, node.name, 0) + super().representation_parameter(node)

    def _declaring(self, declaration: n.Class, shorthands: dict[str, str]) -> dict[str, n.Field]:
        """By the name of each parameter that declares its field."""
        fields = {f"this.{f.name}": f for f in declaration.fields if not f.is_late and choice(4, f.name)}
        return {name: fields[shorthand] for name, shorthand in shorthands.items() if shorthand in fields}

    def class_name(self, node: n.Class) -> str:
        if (primary := _primary(node)) is None:
            return super().class_name(node)
        shorthands, _ = self.shorthands_of(primary, node)
        for name, field in self._declaring(node, shorthands).items():
            is_marked = field.is_covariant and not self.is_covariant_by_class(field.type)
            keywords = words(is_marked and "covariant", "final" if field.is_final else "var")
            shorthands[name] = f"{keywords} {self.text(field.type)} {field.name}"
        head = words(
            primary.is_const and (node.kind != "enum" or choice(2, node.name) == 0) and "const",
            super().class_name(node),
        )
        return head + self.member(primary.name) + self.constructor_parameters(primary.function, shorthands)

    def members(self, node: n.Class) -> list[str]:
        if (primary := _primary(node)) is None:
            return super().members(node)
        shorthands, rest = self.shorthands_of(primary, node)
        declared = {field.name for field in self._declaring(node, shorthands).values()}
        fields = {field.name: field for field in node.fields if field.name not in declared}
        steps = list(rest.initializers)
        # Its parameters are in scope in the initializers of fields, which run in order and before the list.
        while (
            steps
            and isinstance(first := steps[0], n.FieldInitializer)
            and not fields[first.field].is_late
            and choice(3, first.field, 0)
        ):
            fields[first.field] = replace(fields.pop(first.field), initializer=first.value)
            del steps[0]
        others = tuple(constructor for constructor in node.constructors if constructor is not primary)
        texts = super().members(replace(node, fields=tuple(fields.values()), constructors=others))
        end = self.constructor_end(replace(rest, initializers=tuple(steps)))
        return texts if end == ";" else [*texts, f"this{end}"]

    def Class(self, node: n.Class) -> str:
        text = super().Class(node)
        return f"{text[:-3]};" if text.endswith(" {}") else text
