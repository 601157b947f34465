"""The members of the core library that programs call, by feature."""

import math
from collections.abc import Sequence
from dataclasses import replace

from generators import atoms, calls, helpers, literals, typegen
from generators.operations import Maker, Operation
from generators.registry import EVERYDAY, WEB, expression, statement
from generators.scope import Variable
from generators.site import MAX_DEPTH, Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import invoke, print_
from machine.kernel.syntax.types import BOOL, DOUBLE, INT, NUM, STRING, VOID

_E, _K = t.TypeParameterType("E"), t.TypeParameterType("K")
_LIST, _KEYS = typegen.list_of(_E), typegen.list_of(_K)
_SET, _MAP = t.core_type("Set", _K), t.core_type("Map", _K, _E)


def _mostly(safe: Sequence[int], edges: Sequence[int] = (0, -1)) -> Maker:
    """An argument that is usually safe. Where an exception would be caught, it is often just past an edge, or arbitrary."""

    def make(site: Site, type_: t.DartType) -> n.Expression:
        if not site.chance(45 if site.catches else 2):
            return n.IntLiteral(site.pick(safe))
        return site.exact(INT) if site.chance(40) else n.IntLiteral(site.pick(edges))

    return make


def _exactly(wanted: t.DartType) -> Maker:
    """Arithmetic has the static type of its operands."""
    return lambda site, _: site.exact(wanted)


def _divisor(site: Site, _: t.DartType) -> n.Expression:
    """On the web, a remainder by zero is left open."""
    if site.chance(35):
        return invoke(site.exact(INT), "|", n.IntLiteral(1))
    safe = [1, 2, 3, -1, 7, -4, 2**31, 2**32 + 1, -(2**63)]
    return n.IntLiteral(site.pick(safe)) if site.has(WEB) else _mostly(safe)(site, INT)


def _shift(site: Site, _: t.DartType) -> n.Expression:
    if site.chance(35):
        return invoke(site.exact(INT), "&", n.IntLiteral(site.pick([7, 63, 127])))
    return _mostly([0, 1, 2, 30, 31, 32, 33, 62, 63, 64, 65])(site, INT)


def _small(*values: int) -> Maker:
    return lambda site, _: n.IntLiteral(site.pick(values))


def _width(site: Site, _: t.DartType) -> n.Expression:
    return n.IntLiteral(site.pick([1, 8, 31, 32, *([] if site.has(WEB) else [33, 63])]))


def _key(site: Site, type_: t.DartType) -> n.Expression:
    return (None if site.chance(40) else atoms.small_atom(site, type_)) or site.expression(type_)


_INDEX = _mostly([0], [-1, 1, 2, 3])
Parameter = t.DartType | tuple[t.DartType, Maker]


def _members(
    receiver: t.DartType | None,
    names: str,
    result: t.DartType,
    *parameters: Parameter,
    cost: int = 1,
    clipped: bool = False,
) -> list[Operation]:
    """A name that ends in `?` is a getter. One that starts with `!` can throw whatever its arguments."""
    types = tuple(p[0] if isinstance(p, tuple) else p for p in parameters)
    makers = tuple(p[1] if isinstance(p, tuple) else None for p in parameters)
    signature = t.FunctionType(result, types)
    free = signature.free_variables | (receiver.free_variables if receiver else frozenset())
    variables = tuple(t.TypeParameter(name) for name in sorted(free))
    return [
        Operation(
            name.strip("!?"),
            "getter" if name.endswith("?") else "method" if receiver else "static",
            signature,
            receiver,
            variables,
            cost=cost,
            makers=makers,
            finish=helpers.clip if clipped else None,
            may_throw=name.startswith("!"),
        )
        for name in names.split()
    ]


_BY_FEATURE = {
    EVERYDAY: [
        *_members(INT, "+ + + - - * * & | ^", INT, (INT, _exactly(INT))),
        *_members(INT, "~/ % remainder", INT, (INT, _divisor)),
        *_members(INT, "<< >> >>>", INT, (INT, _shift)),
        *_members(INT, "unary- ~ abs sign? bitLength?", INT),
        *_members(INT, "toSigned toUnsigned", INT, (INT, _width)),
        *_members(INT, "compareTo", INT, INT),
        *_members(INT, "clamp", INT, (INT, _small(-1, 0, -(2**31))), (INT, _small(0, 5, 2**32))),
        *_members(INT, "< <= > >= < >", BOOL, INT),
        *_members(INT, "isEven? isOdd? isNegative?", BOOL),
        *_members(BOOL, "& | ^", BOOL, BOOL),
    ],
    "doubles": [
        *_members(DOUBLE, "+ - * / % remainder", DOUBLE, NUM),
        *_members(INT, "+ - * %", DOUBLE, (DOUBLE, _exactly(DOUBLE))),
        *_members(INT, "/", DOUBLE, NUM),
        *_members(NUM, "+ - *", NUM, (NUM, _exactly(NUM))),
        *_members(NUM, "unary- abs sign?", NUM),
        *_members(NUM, "toDouble", DOUBLE),
        *_members(
            DOUBLE, "unary- abs sign? roundToDouble floorToDouble ceilToDouble truncateToDouble", DOUBLE
        ),
        *_members(DOUBLE, "!toInt !round !floor !ceil", INT),
        *_members(DOUBLE, "!~/", INT, NUM),
        *_members(NUM, "compareTo", INT, NUM),
        *_members(DOUBLE, "< <= > >=", BOOL, NUM),
        *_members(NUM, "< >=", BOOL, NUM),
        *_members(NUM, "isNaN? isNegative? isFinite? isInfinite?", BOOL),
        *_members(DOUBLE, "toString", STRING),
        *_members(
            DOUBLE,
            "toStringAsExponential toStringAsPrecision",
            STRING,
            (INT, _small(1, 1, 2, 7, 20)),
        ),
        *_members(DOUBLE, "toStringAsFixed toStringAsFixed", STRING, (INT, _small(0, 0, 1, 2, 20))),
        *_members(None, "core::sqrt", DOUBLE, NUM),
    ],
    "strings": [
        *_members(STRING, "+", STRING, STRING, clipped=True),
        *_members(STRING, "*", STRING, (INT, _small(0, 1, 2, -1)), clipped=True),
        *_members(STRING, "replaceAll replaceFirst", STRING, STRING, STRING, cost=40, clipped=True),
        *_members(STRING, "padLeft padRight", STRING, (INT, _small(0, 3, 5))),
        *_members(STRING, "trim trimLeft trimRight toUpperCase toLowerCase", STRING),
        *_members(STRING, "!substring", STRING, (INT, _mostly([0, 1]))),
        *_members(STRING, "![]", STRING, (INT, _INDEX)),
        *_members(STRING, "!codeUnitAt", INT, (INT, _INDEX)),
        *_members(STRING, "length?", INT),
        *_members(STRING, "indexOf lastIndexOf", INT, STRING, cost=2),
        *_members(STRING, "contains startsWith endsWith", BOOL, STRING),
        *_members(STRING, "isEmpty? isNotEmpty?", BOOL),
        *_members(STRING, "split", typegen.list_of(STRING), STRING, cost=40),
        *_members(INT, "toString", STRING),
        *_members(INT, "toRadixString", STRING, (INT, _mostly([2, 16, 36]))),
        *_members(None, "!core::int.parse", INT, STRING),
        *_members(None, "core::int.tryParse", t.nullable(INT), STRING),
        *_members(None, "core::double.tryParse", t.nullable(DOUBLE), STRING),
    ],
    "collections": [
        *_members(_LIST, "![]", _E, (INT, _INDEX)),
        *_members(_LIST, "!first? !last? !removeLast", _E, cost=2),
        *_members(_LIST, "![]=", VOID, (INT, _INDEX), _E),
        *_members(_LIST, "add add", VOID, _E),
        *_members(_LIST, "insert", VOID, (INT, _INDEX), _E, cost=10),
        *_members(_LIST, "length?", INT),
        *_members(_LIST, "isEmpty?", BOOL),
        *_members(_LIST, "sublist", _LIST, (INT, _INDEX)),
        *_members(typegen.list_of(INT), "sort", VOID, cost=40),
        *_members(typegen.list_of(STRING), "sort", VOID, cost=40),
        *_members(_KEYS, "contains remove", BOOL, (_K, _key), cost=20),
        # These have no narrower lists, which may or may not check the type of what is looked for.
        *_members(typegen.list_of(INT), "indexOf", INT, (INT, _key), cost=20),
        *_members(typegen.list_of(STRING), "indexOf", INT, (STRING, _key), cost=20),
        *_members(_KEYS, "toSet", _SET, cost=30),
        *_members(_SET, "add contains remove", BOOL, (_K, _key), cost=10),
        *_members(_SET, "length?", INT),
        *_members(_SET, "toList", _KEYS, cost=20),
        *_members(_MAP, "[] remove", t.nullable(_E), (_K, _key), cost=10),
        *_members(_MAP, "[]= []=", VOID, (_K, _key), _E, cost=10),
        *_members(_MAP, "containsKey", BOOL, (_K, _key), cost=10),
        *_members(_MAP, "length?", INT),
    ],
    "typed-data": [
        operation
        for lists, element in ((typegen.INTEGER_LISTS, INT), (typegen.FLOAT_LISTS, DOUBLE))
        for type_ in lists
        for operation in (
            *_members(type_, "[]", element, (INT, _INDEX), cost=8),
            *_members(type_, "[]=", VOID, (INT, _INDEX), element, cost=8),
        )
    ],
}


def _edge_value(site: Site, type_: t.DartType) -> n.Expression:
    if type_ == NUM:
        return n.AsExpression(_edge_value(site, site.pick([INT, DOUBLE, DOUBLE])), NUM)
    if type_ == DOUBLE and site.chance(45):
        return n.DoubleLiteral(site.pick([0.0, -0.0, math.nan, math.inf]))
    if type_ == INT and site.chance(50):
        return n.IntLiteral(atoms.boundary_integer(site))
    if type_ == STRING and site.chance(50):
        return n.StringLiteral(site.pick(atoms.BOUNDARY_STRINGS))
    return literals.literal(site, type_)


@statement(EVERYDAY, 9)
@helpers.often_guarded
def sweep(site: Site) -> n.Statement | None:
    """Several operations on each pair of some edge values. The loops keep the operands unknown to the compilers."""
    if not (site.has("loops") and site.can_loop(6)):
        return None
    type_ = site.weighted(
        [
            (4, INT),
            (4 * site.has("doubles"), DOUBLE),
            (site.has("doubles"), NUM),
            (2 * site.has("strings"), STRING),
        ]
    )
    body = site.inner("loop", 6)
    body.depth = MAX_DEPTH
    x, y = (n.VariableDeclaration(site.builder.fresh("x"), type_, is_final=True) for _ in range(2))
    body.variables = (Variable(y.name, type_),)
    operations = [
        op
        for op in site.builder.core_operations
        if op.receiver == type_ and op.cost <= 2 and calls.is_callable(body, op)
    ]
    results = [calls.call(body, site.pick(operations), {}, n.VariableGet(x.name)) for _ in range(3)]
    made: n.Statement = print_(
        n.ListLiteral(t.ANYTHING, (*results, n.EqualsCall(n.VariableGet(x.name), n.VariableGet(y.name))))
    )
    for variable, count in ((y, 2), (x, 3)):
        made = n.ForInStatement(
            variable,
            n.ListLiteral(type_, tuple(_edge_value(site, type_) for _ in range(count))),
            n.Block((made,)),
        )
    return made


def core_operations(features: frozenset[str]) -> list[Operation]:
    return [
        operation
        for feature, operations in _BY_FEATURE.items()
        if feature in features
        for operation in operations
        if WEB not in features or operation.receiver not in typegen.LISTS_OF_64_BITS
    ]


@expression("strings", 20, STRING)
def interpolation(site: Site, _: t.DartType) -> n.Expression:
    parts: list[n.Expression] = []
    for _index in range(site.between(1, 3)):
        parts += [site.printable(), n.StringLiteral(site.pick(["", " ", ":", "x"]))]
    return helpers.clip(site, n.StringConcatenation(tuple(parts)))


@expression("strings", 3, STRING)
def buffered(site: Site, _: t.DartType) -> n.Expression | None:
    if not site.has("shorthands"):
        return None
    site.spend(15)
    content = (site.exact(typegen.primitive_type(site)),) if site.chance(30) else ()
    buffer = n.ConstructorInvocation(t.core_type("StringBuffer"), "", n.Arguments(content))
    variable = n.VariableDeclaration(site.builder.fresh("r"), buffer.type, buffer)
    sections = []
    for _index in range(site.between(1, 3)):
        name = site.pick(["write", "write", "writeln", "writeCharCode"])
        written = (
            n.IntLiteral(site.pick([0x41, 0xE9, 0x100, 0xD83D, 0x1F600]))
            if name == "writeCharCode"
            else site.printable()
        )
        sections.append(invoke(n.VariableGet(variable.name), name, written))
    return helpers.clip(site, invoke(s.Cascade(variable, tuple(sections)), "toString"))


@expression("records", 6, lambda type_: not typegen.is_core(type_, "Iterable"))
def record_field(site: Site, type_: t.DartType) -> n.Expression:
    records = [
        variable
        for variable in site.variables
        if isinstance(variable.type, t.RecordType) and type_ in t.components(variable.type)
    ]
    if records:
        variable = site.pick(records)
        record, receiver = variable.type, variable.read()
    else:
        others = typegen.record_type(site, lambda: typegen.any_type(site, 2))
        record = replace(others, positional=(*others.positional[:1], type_))
        receiver = site.exact(record)
    assert isinstance(record, t.RecordType)
    return n.InstanceGet(
        receiver, site.pick([name for name, part in record.field_types.items() if part == type_])
    )
