"""Statements, and the bodies of functions."""

from collections.abc import Iterable
from dataclasses import replace

from machine.kernel.printing.surface_nodes import to_text
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.walk import descendants
from machine.kernel.verifier.constants import check_constant
from machine.kernel.verifier.members import check_initializer
from machine.kernel.verifier.scope import (
    Scope,
    check_identifier,
    check_optional,
    check_statement,
    check_value,
    checks,
    fail,
    require,
    type_of,
    value_type,
)

_DECLARATIONS = (n.VariableDeclaration, n.FunctionDeclaration, s.PatternVariableDeclaration)
CONTAINERS = {"sync*": "Iterable", "async": "Future", "async*": "Stream"}


def check_nested(statement: n.Statement | None, scope: Scope) -> None:
    if statement is not None:
        require(not isinstance(statement, _DECLARATIONS), "a declaration must stand directly in a block")
        is_element = isinstance(
            statement,
            s.Element
            | s.NullAwareElement
            | s.Spread
            | n.IfStatement
            | s.IfCaseStatement
            | n.ForStatement
            | n.ForInStatement,
        )
        require(
            is_element or scope.collection is None,
            "a collection holds only elements, spreads, `if` and `for`",
        )
        check_statement(statement, scope)


def declare_variable(variable: n.VariableDeclaration, scope: Scope) -> Scope:
    scope.check_type(variable.type)
    require(
        not (variable.is_required or variable.is_covariant), "only a parameter can be required or covariant"
    )
    if variable.initializer is not None:
        # The name is taken already within the initializer, as in Dart. A late one cannot await.
        inner = scope.reserve(variable.name)
        check_initializer(
            variable.initializer, variable.type, replace(inner, function=None) if variable.is_late else inner
        )
    elif not variable.is_late:
        require(
            t.accepts_null(variable.type) and not variable.is_final, f"`{variable.name}` needs an initializer"
        )
    is_assignable = not variable.is_final or (variable.is_late and variable.initializer is None)
    return scope.declare(variable.name, variable.type, is_assignable)


checks(declare_variable)


def declare_parameters(function: n.FunctionNode, scope: Scope) -> Scope:
    inner = scope.declare_types(function.type_parameters)
    check_defaults(function.type_parameters)
    inner.check_type(function.return_type)
    check_optional(function.optional_count, len(function.positional), len(function.named))
    required_count = len(function.positional) - function.optional_count
    for index, parameter in enumerate(function.parameters):
        inner.check_type(parameter.type)
        is_named = index >= len(function.positional)
        require(
            not parameter.is_late and (is_named or not parameter.is_required),
            "a parameter cannot be late, and only a named one required",
        )
        require(not (is_named and parameter.name.startswith("_")), "a named parameter must be public")
        if index < required_count or parameter.is_required:
            require(
                parameter.initializer is None,
                f"`{parameter.name}` is required and cannot have a default value",
            )
        elif parameter.initializer is not None:
            check_constant(parameter.initializer, scope)
            check_value(parameter.initializer, parameter.type, scope)
        else:
            require(
                t.accepts_null(parameter.type) or function.body is None,
                f"`{parameter.name}` needs a default value",
            )
        inner = inner.declare(parameter.name, parameter.type, not parameter.is_final)
    return inner


def check_defaults(parameters: tuple[t.TypeParameter, ...]) -> None:
    for parameter, expected in zip(parameters, t.with_defaults(parameters), strict=True):
        require(
            parameter == expected, f"the default of `{parameter.name}` must be `{to_text(expected.default)}`"
        )


def check_body(function: n.FunctionNode, scope: Scope) -> None:
    """`scope` has the parameters."""
    if function.body is None:
        fail("the function needs a body")
    scope = replace(
        scope, function=function, labels=frozenset(), case_labels=frozenset(), in_catch=False, collection=None
    )
    if container := CONTAINERS.get(function.async_marker):
        result = t.core_type(container, t.emitted_type(function.return_type, container))
        require(function.return_type != t.VOID or container == "Future", "a generator cannot return void")
        scope.expect(result, function.return_type)
    check_nested(function.body, scope)
    may_end = t.accepts_null(_result_type(function)) and function.return_type != t.OBJECT
    if not function.async_marker.endswith("*") and not may_end:
        require(
            not completes(function.body), "the body may end without returning a value; end it with `return`"
        )


def check_function(function: n.FunctionNode, scope: Scope) -> None:
    require(not function.has_covariance, "only the parameters of an instance member can be covariant")
    check_body(function, declare_parameters(function, scope))


def _result_type(function: n.FunctionNode) -> t.DartType:
    return (
        t.emitted_type(function.return_type, "Future")
        if function.async_marker == "async"
        else function.return_type
    )


def completes(statement: n.Statement | None) -> bool:
    """False only where Dart also sees that control cannot reach the end."""
    match statement:
        case (
            n.ReturnStatement()
            | n.BreakStatement()
            | n.ContinueSwitchStatement()
            | n.ExpressionStatement(n.Throw() | n.Rethrow())
        ):
            return False
        case n.Block(statements):
            return all(map(completes, statements))
        case n.IfStatement(_, then, otherwise) | s.IfCaseStatement(_, _, then, otherwise):
            return completes(then) or completes(otherwise)
        case n.LabeledStatement(label, body):
            return completes(body) or n.BreakStatement(label) in descendants(body)
        case n.WhileStatement(n.BoolLiteral(True)) | n.ForStatement(_, None):
            return False
        case n.SwitchStatement(_, cases):
            return not any(case.is_default for case in cases) or any(completes(case.body) for case in cases)
        case n.TryCatch(body, catches):
            return completes(body) or any(completes(clause.body) for clause in catches)
        case n.TryFinally(body, finalizer):
            return completes(body) and completes(finalizer)
    return True


@checks
def _function_declaration(statement: n.FunctionDeclaration, scope: Scope) -> Scope:
    scope = scope.declare(statement.name, statement.function.type)
    check_function(statement.function, scope)
    return scope


@checks
def _expression(statement: n.ExpressionStatement, scope: Scope) -> None:
    if isinstance(statement.expression, n.Rethrow):
        require(scope.in_catch, "`rethrow` needs an enclosing catch clause")
    else:
        type_of(statement.expression, scope)


@checks
def _block(statement: n.Block, scope: Scope) -> None:
    for inner in statement.statements:
        scope = check_statement(inner, scope)


@checks
def _if(statement: n.IfStatement, scope: Scope) -> None:
    check_value(statement.condition, t.BOOL, scope)
    check_nested(statement.then, scope)
    check_nested(statement.otherwise, scope)


@checks
def _return(statement: n.ReturnStatement, scope: Scope) -> None:
    function = scope.function or fail("there is no function to return from")
    expected = t.VOID if function.async_marker.endswith("*") else _result_type(function)
    if statement.expression is None:
        return require(expected in (t.VOID, t.DYNAMIC, t.NULL), "it must return a value")
    require(expected != t.VOID, "this function cannot return a value")
    check_value(
        statement.expression,
        t.FutureOrType(expected) if function.async_marker == "async" else expected,
        scope,
    )
    return None


@checks
def _yield(statement: n.YieldStatement, scope: Scope) -> None:
    if scope.function is None or not scope.function.async_marker.endswith("*"):
        fail("`yield` needs a generator")
    container = CONTAINERS[scope.function.async_marker]
    element = t.emitted_type(scope.function.return_type, container)
    check_value(
        statement.expression, t.core_type(container, element) if statement.is_yield_star else element, scope
    )


@checks
def _while(statement: n.WhileStatement | n.DoStatement, scope: Scope) -> None:
    check_value(statement.condition, t.BOOL, scope)
    check_nested(statement.body, scope)


@checks
def _repeat(statement: s.RepeatStatement, scope: Scope) -> None:
    check_nested(statement.body, scope)


@checks
def _for(statement: n.ForStatement, scope: Scope) -> None:
    kinds = {(variable.type, variable.is_final, variable.is_late) for variable in statement.variables}
    require(
        len(kinds) <= 1 and not any(is_late for *_, is_late in kinds),
        "its variables must be declared alike, and not late",
    )
    for variable in statement.variables:
        scope = check_statement(variable, scope)
    if statement.condition is not None:
        check_value(statement.condition, t.BOOL, scope)
    for update in statement.updates:
        type_of(update, scope)
    check_nested(statement.body, scope)


def _fresh_label(label: str, scope: Scope) -> str:
    check_identifier(label)
    require(label not in scope.labels | scope.case_labels, f"the label `{label}` hides another; rename it")
    return label


@checks
def _labeled(statement: n.LabeledStatement, scope: Scope) -> None:
    check_nested(statement.body, replace(scope, labels=scope.labels | {_fresh_label(statement.label, scope)}))


@checks
def _jump(statement: n.BreakStatement | n.ContinueSwitchStatement, scope: Scope) -> None:
    labels = scope.labels if isinstance(statement, n.BreakStatement) else scope.case_labels
    require(
        statement.label in labels,
        f"no enclosing statement of this function has the label `{statement.label}`; add it",
    )


def with_case_labels(labels: Iterable[str | None], scope: Scope) -> Scope:
    for label in filter(None, labels):
        scope = replace(scope, case_labels=scope.case_labels | {_fresh_label(label, scope)})
    return scope


@checks
def _try_catch(statement: n.TryCatch, scope: Scope) -> None:
    require(statement.catches, "it needs a catch clause")
    check_nested(statement.body, scope)
    for clause in statement.catches:
        scope.check_type(clause.guard)
        inner = replace(scope, in_catch=True)
        for name, type_ in ((clause.exception, clause.guard), (clause.stack_trace, t.STACK_TRACE)):
            inner = inner if name is None else inner.declare(name, type_)
        check_nested(clause.body, inner)


@checks
def _try_finally(statement: n.TryFinally, scope: Scope) -> None:
    check_nested(statement.body, scope)
    check_nested(statement.finalizer, scope)


@checks
def _assert(statement: n.AssertStatement, scope: Scope) -> None:
    check_value(statement.condition, t.BOOL, scope)
    if statement.message is not None:
        value_type(statement.message, scope)
