"""What a translated program needs in order to run: blocks, steps and the trampoline."""

from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import invoke

# Every name that the translation introduces starts like one of these.
PREFIXES = ("cps", "Cps")

BLOCK, STEP = t.InterfaceType("CpsBlock"), t.InterfaceType("CpsStep")
BLOCKS = t.core_type("List", BLOCK)
PROCEDURE = t.FunctionType(STEP, (t.ANYTHING,))


def call(receiver: n.Expression | str, name: str, *values: n.Expression) -> n.InstanceInvocation:
    return invoke(n.VariableGet(receiver) if isinstance(receiver, str) else receiver, name, *values)


def step(continuation: n.Expression, value: n.Expression | None = None) -> n.Expression:
    return n.ConstructorInvocation(STEP, "", n.Arguments((continuation, value or n.NullLiteral())))


def assign(name: str, value: n.Expression) -> n.Statement:
    return n.ExpressionStatement(n.VariableSet(name, value))


def _classes() -> tuple[n.Class, ...]:
    parameters = (n.VariableDeclaration("cpsNext", BLOCK), n.VariableDeclaration("cpsValue", t.ANYTHING))
    initializers = tuple(n.FieldInitializer(p.name, n.VariableGet(p.name)) for p in parameters)
    step_class = n.Class(
        STEP.name,
        fields=tuple(n.Field(p.name, p.type, is_final=True) for p in parameters),
        constructors=(n.Constructor("", n.FunctionNode(n.Block(), t.VOID, parameters), initializers),),
    )
    parts = (n.VariableDeclaration("cpsException", BLOCK), n.VariableDeclaration("cpsProcedure", PROCEDURE))
    stores = tuple(
        n.ExpressionStatement(n.InstanceSet(n.ThisExpression(), p.name, n.VariableGet(p.name))) for p in parts
    )
    define = n.Procedure("cpsDefine", n.FunctionNode(n.Block(stores), t.VOID, parts))
    return step_class, n.Class(
        BLOCK.name, fields=tuple(n.Field(p.name, p.type, is_late=True) for p in parts), procedures=(define,)
    )


def _blocks() -> n.Procedure:
    """The caller's two continuations, then `count` blocks that are yet to be defined."""
    parameters = (
        n.VariableDeclaration("cpsNext", BLOCK),
        n.VariableDeclaration("cpsFailure", BLOCK),
        n.VariableDeclaration("cpsCount", t.INT),
    )
    made = n.VariableDeclaration(
        "cpsMade",
        BLOCKS,
        n.ListLiteral(BLOCK, (n.VariableGet("cpsNext"), n.VariableGet("cpsFailure"))),
        is_final=True,
    )
    more = call(n.VariableSet("cpsCount", call("cpsCount", "-", n.IntLiteral(1))), ">=", n.IntLiteral(0))
    add = n.Block((n.ExpressionStatement(call("cpsMade", "add", n.ConstructorInvocation(BLOCK))),))
    body = n.Block((made, n.WhileStatement(more, add), n.ReturnStatement(n.VariableGet("cpsMade"))))
    return n.Procedure("cpsBlocks", n.FunctionNode(body, BLOCKS, parameters))


def _trampoline() -> n.Procedure:
    ends = [
        n.VariableDeclaration(name, BLOCK, n.ConstructorInvocation(BLOCK), is_final=True)
        for name in ("cpsDone", "cpsFailed")
    ]
    start = n.VariableDeclaration("cpsStart", t.FunctionType(STEP, (BLOCK, BLOCK)))
    first = n.FunctionInvocation(
        n.VariableGet("cpsStart"), n.Arguments((n.VariableGet("cpsDone"), n.VariableGet("cpsFailed")))
    )

    def of_step(name: str) -> n.Expression:
        return n.InstanceGet(n.VariableGet("cpsStep"), name)

    def when_at(end: str, then: n.Statement) -> n.Statement:
        return n.IfStatement(
            n.StaticInvocation("core::identical", n.Arguments((of_step("cpsNext"), n.VariableGet(end)))),
            n.Block((then,)),
        )

    proceed = assign(
        "cpsStep",
        n.FunctionInvocation(
            n.InstanceGet(of_step("cpsNext"), "cpsProcedure"), n.Arguments((of_step("cpsValue"),))
        ),
    )
    divert = assign(
        "cpsStep", step(n.InstanceGet(of_step("cpsNext"), "cpsException"), n.VariableGet("cpsThrown"))
    )
    turn = (
        when_at("cpsDone", n.ReturnStatement(of_step("cpsValue"))),
        when_at("cpsFailed", n.ExpressionStatement(n.Throw(n.NullCheck(of_step("cpsValue"))))),
        n.TryCatch(n.Block((proceed,)), (n.Catch(n.Block((divert,)), exception="cpsThrown"),)),
    )
    body = n.Block(
        (
            *ends,
            n.VariableDeclaration("cpsStep", STEP, first),
            n.WhileStatement(n.BoolLiteral(True), n.Block(turn)),
        )
    )
    return n.Procedure("cpsRun", n.FunctionNode(body, t.ANYTHING, (start,)))


CLASSES = _classes()
PROCEDURES = (_blocks(), _trampoline())
