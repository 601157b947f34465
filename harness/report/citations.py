"""Where the specification, or the library's documentation, says what a program should do.

A citation is `DOCUMENT: SECTION`, as in `spec: Type Test`, `patterns: Matching` or `dart:core: String.padLeft`.
"""

import re

from generators.invalid.registry import RULES
from harness.model.finding import Finding
from machine.configurations import Configuration, Context
from machine.kernel.syntax.names import CORE, is_core, library_of
from machine.semantics import SPECIFICATION
from machine.table import Rule
from machine.tracing import Step, Tracer

_SPECIFICATION = "https://spec.dart.dev/DartLangSpecDraft.pdf"
_LANGUAGE = "https://github.com/dart-lang/language/blob/main"
_FEATURES = {
    "abstract fields": "2.12/abstract-external-fields",
    "class modifiers": "3.0/class-modifiers",
    "constructor tear-offs": "2.15/constructor-tearoffs",
    "control flow collections": "2.3/control-flow-collections",
    "dot shorthands": "3.10/dot-shorthands",
    "enhanced enums": "2.17/enhanced-enums",
    "extension types": "3.3/extension-types",
    "generalized type alias": "2.13/nonfunction-type-aliases",
    "named arguments anywhere": "2.17/named-arguments-anywhere",
    "null safety": "2.12/nnbd",
    "null-aware elements": "3.8/null-aware-elements",
    "patterns": "3.0/patterns",
    "primary constructors": "3.13/primary-constructors",
    "records": "3.0/records",
    "spread collections": "2.3/spread-collections",
    "super parameters": "2.17/super-parameters",
    "unified collections": "2.3/unified-collections",
    "wildcards": "3.7/wildcard-variables",
}
DOCUMENTS = {
    "spec": _SPECIFICATION,
    "web numbers": "https://dart.dev/resources/language/number-representation",
    "exhaustiveness": f"{_LANGUAGE}/accepted/3.0/patterns/exhaustiveness.md",
    "flow analysis": f"{_LANGUAGE}/resources/type-system/flow-analysis.md",
    "inference": f"{_LANGUAGE}/resources/type-system/inference.md",
    "subtyping": f"{_LANGUAGE}/resources/type-system/subtyping.md",
    **{name: f"{_LANGUAGE}/accepted/{folder}/feature-specification.md" for name, folder in _FEATURES.items()},
}
# Nearly every program runs these, so they say nothing about one.
_EVERYWHERE = frozenset(
    f"spec: {section}"
    for section in (
        "Scripts",
        "Functions",
        "Expression Statements",
        "Binding Actuals to Formals",
        "Scoping",
        "Null",
    )
)
_MOST_STEPS, _MOST_CITED = 20_000, 5


def linked(citation: str) -> str:
    """In Markdown. A document that has no address here is only named."""
    document, _, section = citation.partition(": ")
    if document.startswith("dart:"):
        owner = section.partition(".")[0]
        page = f"{owner}-class" if owner[:1].isupper() or "." in section else owner
        return f"[`{section}`](https://api.dart.dev/{document.replace(':', '-')}/{page}.html)"
    name = "language specification" if document == "spec" else document
    text = f"{name}, {section}" if section else name
    return f"[{text}]({DOCUMENTS[document]})" if document in DOCUMENTS else text


def _broken_rule(finding: Finding) -> list[str]:
    named = re.search(r"invalid program \d+: (\w+)$", finding.origin)
    return [RULES[named[1]].source] if named and named[1] in RULES else []


def _used_by(finding: Finding) -> list[str]:
    """The library's members that the program's own code calls, and then the sections of the rules that it uses.

    The latest come first, since a reduced program goes wrong near its end.
    """
    steps: list[Step] = []
    called: dict[str, None] = {}
    tracer = Tracer(steps.append)

    def observe(rule: Rule, configuration: Configuration) -> None:
        tracer(rule, configuration)
        stack = next((part.stack for part in configuration if isinstance(part, Context)), None)
        if stack and stack[1] and is_core(stack[0]) and not is_core(stack[1][0]):
            called[stack[0].removeprefix(CORE)] = None

    finding.subject.trace(finding.backend.semantics or SPECIFICATION, _MOST_STEPS, observe)
    members = (
        f"dart:{library_of(name.partition('.')[0])}: {name}"
        for name in reversed(called)
        if re.fullmatch(r"[A-Za-z]\w*\.[a-z]\w*", name) and not name.endswith(".toString")
    )
    sections = (step.section for step in reversed(steps))
    return [*members, *(s for s in sections if s.partition(":")[0] in DOCUMENTS and s not in _EVERYWHERE)]


def citations_for(finding: Finding) -> list[str]:
    """For a finding that nobody has settled yet: the rule that it breaks, or else what its program uses."""
    if finding.expected.ending.kind == "rejected":
        return _broken_rule(finding)
    if finding.kind not in ("wrong-output", "wrong-exception", "hang") or not finding.backend.semantics:
        return []
    return list(dict.fromkeys(_used_by(finding)))[:_MOST_CITED]
