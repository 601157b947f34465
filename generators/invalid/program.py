"""A rule's code, put into a context and into a generated program."""

import importlib
import pkgutil
import re
from dataclasses import dataclass, replace

from generators.choices import Choices
from generators.invalid import rules
from generators.invalid.registry import RULES, Code
from generators.invalid.types import three_types
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax.language import written_for

# That of the pinned SDK, which runs them unless another Dart is named.
DEFAULT_RELEASE = (3, 12)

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

    The `statements` come first in the `main` of the `host`. `code` is what the rule wrote, before it got its types and its context.
    """

    rule: str
    host: n.Program
    declarations: str
    statements: str
    code: Code | None = None

    def texts(self, is_broken: bool) -> tuple[str, str]:
        """Its declarations and its statements, as Dart."""
        declarations, statements = (
            _DIFFERENCE.sub(lambda found: found[1 + is_broken], text)
            for text in (self.declarations, self.statements)
        )
        return declarations + f"\n{_SOME}" * ("some<" in declarations + statements), statements

    def plainest(self) -> "BrokenProgram | None":
        """The same code with the simplest types and nothing around it, so that repeats of one bug are one text."""
        if self.code is None:
            return None
        host = replace(EMPTY_HOST, language=self.host.language)
        return BrokenProgram(self.rule, host, *_placed(self.code, _Simplest(), host))


class _Simplest(Choices):
    def below(self, limit: int) -> int:
        return 0


def _placed(code: Code, choices: Choices, host: n.Program) -> tuple[str, str]:
    """Its declarations and its statements, with their types and in their context."""
    declarations, statements, types = code.declarations, code.statements, three_types(choices, host)
    for _ in range(choices.between(0, 2) if statements else 0):
        statements = choices.pick(_AROUND_STATEMENTS).replace("@", statements)
    if statements and choices.chance(70):
        declarations, statements = f"{declarations}\n{choices.pick(_FUNCTIONS).replace('@', statements)}", ""
    declarations, statements = (
        re.sub(r"§(\w)", lambda hole: types[hole[1]], text).strip() for text in (declarations, statements)
    )
    return declarations, statements


def broken_program(
    choices: Choices,
    host: n.Program | None,
    dart_release: tuple[int, ...] | None,
    rule_name: str | None = None,
) -> BrokenProgram:
    """It is in the language of its `host`, which must be that of the Dart."""
    release = dart_release or DEFAULT_RELEASE
    host = host or written_for(EMPTY_HOST, release)
    rule = RULES[rule_name or choices.pick([name for name in sorted(RULES) if RULES[name].since <= release])]
    code = rule.write(choices)
    return BrokenProgram(rule.name, host, *_placed(code, choices, host), code)
