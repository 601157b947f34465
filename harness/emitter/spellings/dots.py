"""Dot shorthands, which leave out the name of a class that the context gives."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from harness.emitter.code import is_private_read
from harness.emitter.spellings.inference import Omitting
from machine.kernel.printing.layout import Level
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.names import OPERATORS


def _head(chain: n.Expression) -> n.Expression:
    """What its selectors follow."""
    match chain:
        case n.InstanceGet(receiver, name) | n.InstanceInvocation(receiver, name):
            is_selector = name not in (*OPERATORS, "call") and not is_private_read(chain)
            return _head(receiver) if is_selector else chain
        case n.NullCheck(operand):
            return _head(operand)
    return chain


def _owner_and_name(head: n.Expression) -> tuple[str, str] | None:
    match head:
        case n.ConstructorInvocation(type_, name):
            return type_.name, name
        case s.ExtensionTypeCreation(type_):
            return type_.name, ""
        case n.StaticGet(target) | n.StaticInvocation(target) if "." in target:
            owner, _, name = target.partition(".")
            return owner, name
    return None


def _denoted(context: t.DartType) -> str | None:
    """The declaration in which a shorthand is looked up. As an operand of arithmetic, `num` may stand for `int`."""
    core = t.non_nullable(context)
    if isinstance(core, t.FutureOrType):
        return _denoted(t.components(core)[0])
    return core.name if isinstance(core, t.InterfaceType | t.ExtensionType) and core != t.NUM else None


def _compared(pattern: n.Pattern) -> Iterator[n.Expression]:
    """The constants that the pattern compares the whole matched value with."""
    match pattern:
        case s.ConstantPattern(n.StaticGet() as constant) | s.RelationalPattern("==" | "!=", constant):
            yield constant
        case s.OrPattern(left, right):
            yield from (*_compared(left), *_compared(right))


def _comparisons(node: t.Node) -> tuple[n.Expression, list[n.Expression]] | None:
    """A value, and what is compared with it."""
    match node:
        case n.EqualsCall(value, other):
            return value, [other]
        case n.SwitchStatement(value, cases):
            return value, [e for case in cases for e in case.expressions if isinstance(e, n.StaticGet)]
        case s.IfCaseStatement(value, head):
            heads = [head]
        case s.SwitchExpression(value, arms):
            heads = [arm.head for arm in arms]
        case s.PatternSwitchStatement(value, clauses):
            heads = [head for clause in clauses for head in clause.heads]
        case _:
            return None
    return value, [constant for head in heads for constant in _compared(head.pattern)]


class DotShorthands(Omitting):
    """`Color c = Color.red;`  ->  `Color c = .red;`, and so for `.new()`, `.parse(s).abs()`, `==` and cases"""

    def _is_creation(self, head: n.Expression) -> bool:
        if isinstance(head, n.StaticInvocation):
            return self.is_factory(head.target)
        return not isinstance(head, n.StaticGet)

    def _can_shorten(self, head: n.Expression, shorthand_context: t.DartType) -> bool:
        named = _owner_and_name(head)
        if named is None or named[0] != _denoted(shorthand_context):
            return False
        type_ = self.facts.type_of(head)
        if not self._is_creation(head) or not t.components(type_):
            return True
        # A constructor has no place for type arguments, so its own context must fix them.
        declaration = self.hierarchy.classes.get(named[0]) or self.hierarchy.extensions[named[0]]
        has_plain_bounds = not any(p.bound.free_variables for p in declaration.type_parameters)
        return has_plain_bounds and self.omissions.contexts.get(id(head)) in (type_, t.nullable(type_))

    def _shorthand_contexts(self) -> Iterator[tuple[n.Expression, t.DartType]]:
        for node in self.facts.nodes:
            if isinstance(node, n.Expression) and (context := self.omissions.contexts.get(id(node))):
                yield node, context
            if compared := _comparisons(node):
                value, others = compared
                type_ = self.facts.type_of(value)
                # Nothing can promote a value past an enum.
                declaration = self.hierarchy.classes.get(getattr(type_, "name", ""))
                if self.facts.is_exact(value) or (declaration and declaration.enum_values):
                    yield from ((other, type_) for other in others)

    @cached_property
    def _shortened(self) -> set[int]:
        heads = ((_head(chain), context) for chain, context in self._shorthand_contexts())
        return {id(head) for head, context in heads if self._can_shorten(head, context)}

    def text(self, node: t.Node, at_least: int = Level.ANY) -> str:
        if id(node) not in self._shortened:
            return super().text(node, at_least)
        assert isinstance(node, n.Expression)
        named = _owner_and_name(node)
        assert named is not None
        member = self.member(named[1] or "new")
        if isinstance(node, s.ExtensionTypeCreation):
            return f"{member}({self.text(node.operand)})"
        if not isinstance(node, n.ConstructorInvocation | n.StaticInvocation):
            return member
        has_types = not self._is_creation(node) and not self.omits(node)
        return member + self.text(node.arguments if has_types else replace(node.arguments, types=()))
