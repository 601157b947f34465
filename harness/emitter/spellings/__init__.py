"""Writing a tree as people would. A spelling applies wherever the specification gives the same meaning, and nowhere else.

So any edit of the tree keeps its source right, and the reducer can drop a spelling as a whole.
"""

from functools import cache

from harness.emitter.plain import Emitter
from harness.emitter.spellings import (
    aliases,
    annotations,
    assignment,
    constructors,
    declarations,
    dots,
    inference,
    literals,
    names,
    parentheses,
    patterns,
    promotion,
    redundancy,
    syntax,
    workarounds,
)
from harness.emitter.spellings.spelling import Spelling
from machine.kernel.syntax.nodes import Program
from machine.kernel.syntax.options import PRIMARY_CONSTRUCTORS
from machine.kernel.verifier import verify

# Of two that write the same node, the earlier is asked first. `libraries.py` and `privacy.py` work on the text.
EMITTERS: dict[str, type[Emitter]] = {
    "workarounds": workarounds.Workarounds,
    "extra-parentheses": parentheses.ExtraParentheses,
    "dot-shorthands": dots.DotShorthands,
    "annotations": annotations.Annotations,
    "forwarding-stubs": declarations.ForwardingStubs,
    PRIMARY_CONSTRUCTORS: constructors.PrimaryConstructors,
    "private-named-parameters": constructors.PrivateNamedParameters,
    "declaration-lists": redundancy.DeclarationLists,
    "idle-statements": redundancy.IdleStatements,
    "getters-as-methods": syntax.GettersAsMethods,
    "terse": syntax.Terse,
    "reversed-names": syntax.ReversedNames,
    "pattern-loops": syntax.PatternLoops,
    "implicit-calls": syntax.ImplicitCalls,
    "abstract-fields": declarations.AbstractFields,
    "static-members": declarations.StaticMembers,
    "deferred-imports": names.DeferredImports,
    "unnamed-extensions": declarations.UnnamedExtensions,
    "outer-loop-variables": syntax.OuterLoopVariables,
    "promotion": promotion.Promotion,
    "flow-promotion": promotion.FlowPromotion,
    "field-promotion": promotion.FieldPromotion,
    "definite-assignment": assignment.DefiniteAssignment,
    "const-variables": declarations.ConstVariables,
    "inferred-variables": inference.InferredVariables,
    "inferred-type-arguments": inference.InferredTypeArguments,
    "inferred-parameters": inference.InferredParameters,
    "inferred-returns": inference.InferredReturns,
    "inferred-patterns": patterns.InferredPatterns,
    "integers-as-doubles": inference.IntegersAsDoubles,
    "implicit-this": names.ImplicitThis,
    "type-names": aliases.TypeNames,
    "raw-types": aliases.RawTypes,
    "class-aliases": aliases.ClassAliases,
    "structural-aliases": aliases.StructuralAliases,
    "prefixes": names.Prefixes,
    "wildcards": names.Wildcards,
    "keywords-as-names": names.KeywordsAsNames,
    "reused-names": names.ReusedNames,
    "digit-separators": literals.DigitSeparators,
    "wrapping-hex": literals.WrappingHex,
    "number-forms": literals.NumberForms,
    "string-forms": literals.StringForms,
    "mixin-applications": declarations.MixinApplications,
    "class-modifiers": declarations.ClassModifiers,
    "old-style": syntax.OldStyle,
    "long-forms": redundancy.LongForms,
    "bare-nullable-tests": parentheses.BareNullableTests,
    "few-parentheses": parentheses.FewParentheses,
}


@cache
def _combined(spellings: frozenset[str]) -> type[Emitter]:
    bases = tuple(emitter for name, emitter in EMITTERS.items() if name in spellings)
    return type("Spelled", bases, {}) if bases else Emitter


def emitter_for(program: Program, verifies: bool = False) -> Emitter:
    emitter = _combined(frozenset(program.spellings + program.options))
    # A spelling needs the static types, so it runs the verifier itself.
    if verifies and not issubclass(emitter, Spelling):
        verify(program)
    return emitter(program)
