"""A rule's code, put into a context and into a generated program."""

import importlib
import pkgutil
import re
from dataclasses import dataclass

from generators.choices import Choices
from generators.invalid import rules
from generators.invalid.registry import RULES
from generators.invalid.types import three_types
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax.language import NEWEST, written_for

for _module in pkgutil.iter_modules(rules.__path__):
    importlib.import_module(f"{rules.__name__}.{_module.name}")

EMPTY_HOST = n.Program((n.Procedure("main", n.FunctionNode(n.Block(()))),))
_DIFFERENCE = re.compile(r"«(.*?)¦(.*?)»", re.DOTALL)
# Nothing is run, so this gives an expression of any type.
_SOME = "X some<X>() => throw 0;"
_AROUND_STATEMENTS = (
    "{ @ }",
    "for (var turn = 0; turn < 2; turn++) { @ }",
    "try { print(0); } catch (caught) { @ }",
    "try { print(0); } finally { @ }",
    "switch (some<int>()) { case > 0: @ }",
    "if (some<Object>() case [_, ...]) { @ }",
    "void local<Y>() { @ }",
    "print(() { @ });",
    "print([for (;;) () async { @ }]);",
    "assert(() { { @ } return true; }());",
)
_FUNCTIONS = (
    "void holder() { @ }",
    "Iterable<int> holder() sync* { @ }",
    "Stream<int> holder() async* { @ }",
    "final holder = () { @ };",
    "class Holder { Holder() { @ } }",
    "class Holder<Z> { static set value(int given) { @ } }",
    "mixin Holder { late final value = () { @ }; }",
    "enum Holder { only; void operator []=(first, second) { @ } }",
    "extension Holder<Z> on List<Z> { void method() { @ } }",
)


@dataclass(frozen=True)
class BrokenProgram:
    """The code of a `rule`, in the notation of `registry.py`, and the generated program that holds it.

    The `statements` come first in the `main` of the `host`.
    """

    rule: str
    host: n.Program
    declarations: str
    statements: str

    def texts(self, is_broken: bool) -> tuple[str, str]:
        """Its declarations and its statements, as Dart."""
        declarations, statements = (
            _DIFFERENCE.sub(lambda found: found[1 + is_broken], text)
            for text in (self.declarations, self.statements)
        )
        return declarations + f"\n{_SOME}" * ("some<" in declarations + statements), statements


def broken_program(
    choices: Choices,
    host: n.Program | None,
    dart_release: tuple[int, ...] | None,
    rule_name: str | None = None,
) -> BrokenProgram:
    """It is in the language of its `host`, which must be that of the Dart."""
    release = dart_release or NEWEST
    host = host or written_for(EMPTY_HOST, release)
    rule = RULES[rule_name or choices.pick([name for name in sorted(RULES) if RULES[name].since <= release])]
    code, types = rule.write(choices), three_types(choices, host)
    declarations, statements = code.declarations, code.statements
    for _ in range(choices.between(0, 2) if statements else 0):
        statements = choices.pick(_AROUND_STATEMENTS).replace("@", statements)
    if statements and choices.chance(70):
        declarations, statements = f"{declarations}\n{choices.pick(_FUNCTIONS).replace('@', statements)}", ""
    filled = (
        re.sub(r"§(\w)", lambda hole: types[hole[1]], text).strip() for text in (declarations, statements)
    )
    return BrokenProgram(rule.name, host, *filled)
