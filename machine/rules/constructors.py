"""Creating objects. A constructor's initializers and body execute as one block."""

from dataclasses import dataclass, replace

from machine.classes import Instance, RuntimeClass
from machine.configurations import (
    ACont,
    ApplCont,
    Configuration,
    Cont,
    Context,
    Eval,
    EvalList,
    Exec,
    ExprCont,
    Jumps,
    SCont,
    StmtCont,
)
from machine.errors import Unsupported
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax.nodes import tear_off_function
from machine.rules.calls import Names, StaticInvocationA, enter
from machine.rules.statements import ExpressionK
from machine.rules.variables import ResultK
from machine.table import rule
from machine.values import CLASS, THIS, Env, FunctionValue, Location, Value, Values, resolve


def _constructor(declaration: n.Class, name: str) -> n.Constructor:
    constructor = declaration.constructor(name)
    if constructor is None and (name or declaration.constructors):
        raise Unsupported(f"{declaration.name}.{name or 'new'}")
    return constructor or n.IMPLICIT_CONSTRUCTOR


def _as_function(cls: RuntimeClass, name: str) -> n.FunctionNode:
    """Field initializers run first, unless it redirects; without a super call, `super()` is implied."""
    if name not in cls.constructors:
        constructor = _constructor(cls.declaration, name)
        kinds = {type(initializer) for initializer in constructor.initializers}
        steps = list(constructor.initializers)
        if n.RedirectingInitializer not in kinds:
            steps[:0] = cls.field_initializers
            if n.SuperInitializer not in kinds:
                steps.append(n.SuperInitializer())
        if constructor.function.body is None:
            raise Unsupported(f"the external constructor {cls.declaration.name}.{name or 'new'}")
        steps.append(constructor.function.body)
        # `Object`'s constructor does nothing, and nor does an empty body.
        is_below_object = cls.superclass is not None and cls.superclass.superclass is None
        idle = (n.Block(), n.SuperInitializer()) if is_below_object else (n.Block(),)
        cls.constructors[name] = replace(
            constructor.function, body=n.Block(tuple(s for s in steps if s not in idle))
        )
    return cls.constructors[name]


@dataclass(slots=True)
class ConstructA(ApplCont):
    cls: RuntimeClass
    instance: Instance
    name: str
    names: Names
    cx: Context
    k: ExprCont


@dataclass(slots=True)
class MixinSK(StmtCont):
    ka: ConstructA
    values: Values


@rule("spec: New")
def constructor_invocation(e: n.ConstructorInvocation, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨new C.c(Es), κE⟩ ⇒ ⟨Es, ConstructA(C, c, o, ResultK(o, κE))⟩, o a fresh C"""
    cls = cx.store.runtime_class(resolve(e.type, env))
    if isinstance(cls.declaration.static_members.get(e.name), n.Procedure):
        # What the platform makes with a generative constructor, the core library may make with a factory.
        factory = cx.store.static_function(f"{e.type.name}.{e.name}")
        return EvalList(
            e.arguments.expressions,
            env,
            cx,
            StaticInvocationA(factory, cls.type.arguments, e.arguments.names, cx, k),
        )
    instance = cls.allocate()
    ka = ConstructA(cls, instance, e.name, e.arguments.names, cx, ResultK(instance, k))
    return EvalList(e.arguments.expressions, env, cx, ka)


@rule("spec: Execution of Generative Constructors")
def construct_a(ka: ConstructA, values: Values) -> Configuration:
    """⟨ConstructA(C, c, o, κE), Vs⟩ ⇒ executes C's field initializers, then c's initializers and body"""
    cls = ka.cls
    if cls.superclass is None:
        return Cont(ka.k, None)
    env = {**cls.env, THIS: Location(ka.instance)}
    if cls.is_mixin:
        ks = MixinSK(replace(ka, cls=cls.superclass), values)
        return Exec(n.Block(cls.field_initializers), env, Jumps({}, {}, ka.k), ka.cx, ks)
    return enter(
        f"{cls.type.name}.{ka.name}", _as_function(cls, ka.name), env, (), values, ka.names, ka.cx, ka.k
    )


@rule("spec: Mixin Application")
def mixin_sk(ks: MixinSK, env: Env) -> Configuration:
    """⟨MixinSK(κA, Vs), _⟩ ⇒ ⟨κA, Vs⟩: a mixin application forwards to its superclass's constructor"""
    return ACont(ks.ka, ks.values)


@dataclass(slots=True)
class FieldInitializerK(ExprCont):
    location: Location
    env: Env
    ks: StmtCont


@rule("spec: Initializer Lists")
def field_initializer(
    s: n.FieldInitializer, env: Env, jumps: Jumps, cx: Context, ks: StmtCont
) -> Configuration:
    """⟨f = E, κS⟩ ⇒ ⟨E, FieldInitializerK(this.f, κS)⟩"""
    location = env[THIS].value.fields[env[CLASS].value.slots[s.field]]
    return Eval(s.value, env, cx, FieldInitializerK(location, env, ks))


@rule("spec: Initializer Lists")
def field_initializer_k(k: FieldInitializerK, value: Value) -> Configuration:
    """⟨FieldInitializerK(α, κS), V⟩ ⇒ ⟨κS, ρ⟩, !α = V"""
    k.location.value = value
    return SCont(k.ks, k.env)


def _delegate(
    cls: RuntimeClass, s: n.SuperInitializer | n.RedirectingInitializer, env: Env, cx: Context, ks: StmtCont
) -> Configuration:
    ka = ConstructA(cls, env[THIS].value, s.name, s.arguments.names, cx, ExpressionK(ks, env))
    return EvalList(s.arguments.expressions, env, cx, ka)


@rule("spec: Initializer Lists")
def super_initializer(
    s: n.SuperInitializer, env: Env, jumps: Jumps, cx: Context, ks: StmtCont
) -> Configuration:
    """⟨super.c(Es), κS⟩ ⇒ ⟨Es, ConstructA(superclass, c, this, ExpressionK(κS))⟩"""
    return _delegate(env[CLASS].value.superclass, s, env, cx, ks)


@rule("spec: Redirecting Generative Constructors")
def redirecting_initializer(
    s: n.RedirectingInitializer, env: Env, jumps: Jumps, cx: Context, ks: StmtCont
) -> Configuration:
    """⟨this.c(Es), κS⟩ ⇒ ⟨Es, ConstructA(class, c, this, ExpressionK(κS))⟩"""
    return _delegate(env[CLASS].value, s, env, cx, ks)


@rule("constructor tear-offs: Named constructor tear-offs")
def constructor_tear_off(e: n.ConstructorTearOff, env: Env, cx: Context, k: ExprCont) -> Configuration:
    """⟨C.c, κE⟩ ⇒ ⟨κE, the one function <Xs>(As) => C<Xs>.c(As)⟩"""
    declaration = cx.store.hierarchy.declaration(e.class_name)
    function = tear_off_function(declaration, _constructor(declaration, e.name))
    name = f"{e.class_name}.{e.name}"
    return Cont(k, cx.store.constants.setdefault(name, FunctionValue(name, function, {}, origin=name)))
