"""What a run shares: static fields, classes, canonical constants and the printed output."""

from collections.abc import Callable, Hashable, Mapping
from typing import Any, TypeVar

from machine.classes import Instance, RuntimeClass, primitive_for
from machine.errors import Unsupported
from machine.hidden_classes import is_open_test
from machine.kernel.syntax import types as t
from machine.kernel.syntax.nodes import Field, Procedure, Program
from machine.kernel.type_system.hierarchy import Hierarchy, erased_interface, substitute_interface
from machine.kernel.type_system.inference import Inference
from machine.kernel.type_system.subtyping import Subtyping
from machine.values import (
    UNSET,
    FunctionValue,
    LazyLocation,
    Location,
    Primitive,
    Record,
    Shortcut,
    Value,
    resolve,
)

_CLASS_NAMES = {
    "NoneType": "Null",
    "bool": "bool",
    "int": "int",
    "float": "double",
    "str": "String",
    "list": "_Buffer",
    "Record": "_Record",
    "FunctionValue": "_Closure",
    "TypeValue": "_Type",
    "Symbol": "Symbol",
    "HashTable": "_HashTable",
    "Coroutine": "_Coroutine",
    "StackTrace": "_StackTrace",
}


N = TypeVar("N", bound=t.Node)
T = TypeVar("T")


class Store:
    """`library_classes` are those that depend on no program. Runs share them."""

    def __init__(
        self,
        program: Program,
        primitives: Mapping[str, Primitive],
        enable_asserts: bool,
        subtyping: type[Subtyping],
        inference: type[Inference],
        shortcuts: Mapping[str, Shortcut],
        library_classes: dict[t.DartType, RuntimeClass],
        max_depth: int,
    ) -> None:
        self.hierarchy = Hierarchy(program)
        self.subtyping = subtyping(self.hierarchy.at_run_time())
        self.inference = inference(subtyping(self.hierarchy))
        self.primitives = primitives
        self.used_primitives: set[str] = set()
        self.shortcuts = shortcuts
        self.enable_asserts = enable_asserts
        self.output: list[str] = []
        self.output_size = 0
        self.max_depth = max_depth
        self.microseconds_waited = 0
        self.unspecified: set[str] = set()
        self.settled_prints: int | None = None
        self.questions: set[str] = set()
        self.constants_by_node: dict[int, Value] = {}
        self.constants: dict[Hashable, Value] = {}
        self.loaded_prefixes: set[str] = set()
        self.hash_codes: dict[Hashable, int] = {}
        self.static_fields: dict[str, Location] = {}
        self._functions: dict[str, FunctionValue] = {}
        self._classes: dict[t.DartType, RuntimeClass] = {}
        self._library_classes = library_classes if self.hierarchy.keeps_core else {}
        self._subtype_answers: dict[tuple[t.DartType, t.DartType], bool] = {}
        self._derived: dict[int, tuple[t.Node, Any]] = {}
        self._built_in_classes: dict[type, RuntimeClass] = {}

    def note_unspecified(self, what: str, since: int | None = None) -> None:
        """From here on, or `since` that many calls of `print`, the outcome may depend on what Dart leaves open."""
        self.unspecified.add(what)
        self.settled_prints = min(n for n in (len(self.output), since, self.settled_prints) if n is not None)

    def primitive(self, name: str) -> Callable[..., Any]:
        self.used_primitives.add(name)
        return self.primitives[name].apply

    def derived(self, node: N, derive: Callable[[N], T]) -> T:
        """`derive(node)`, worked out at the first visit. A class of node has one such function."""
        if id(node) not in self._derived:
            self._derived[id(node)] = node, derive(node)
        result: T = self._derived[id(node)][1]
        return result

    def static(self, selector: str) -> Field | Procedure:
        if (member := self.hierarchy.statics.get(selector)) is None:
            raise Unsupported(f"{selector}new" if selector.endswith(".") else selector)
        return member

    def static_field(self, name: str, field: Field) -> Location:
        if name not in self.static_fields:
            is_lazy = field.is_late or field.initializer is not None
            self.static_fields[name] = LazyLocation(UNSET, field, {}) if is_lazy else Location(None)
        return self.static_fields[name]

    def static_function(self, selector: str) -> FunctionValue:
        if (function := self._functions.get(selector)) is None:
            procedure = self.static(selector)
            if not isinstance(procedure, Procedure):
                raise Unsupported(selector)
            primitive = primitive_for(selector, self.primitives) if procedure.is_external else None
            function = self._functions[selector] = FunctionValue(
                selector, procedure.function, {}, primitive, selector
            )
        return function

    def runtime_class(self, type_: t.DartType) -> RuntimeClass:
        classes = self._library_classes if type_.is_of_library else self._classes
        if (cls := classes.get(type_)) is None:
            assert isinstance(type_, t.InterfaceType)
            declaration, bindings = self.hierarchy.declaration(type_.name), self.hierarchy.bindings(type_)
            supertype = declaration.supertype
            superclass = (
                None if supertype is None else self.runtime_class(t.substitute(supertype.erased, bindings))
            )
            for mixin in declaration.mixins:
                superclass = self._apply_mixin(
                    substitute_interface(erased_interface(mixin), bindings), superclass
                )
            cls = classes[type_] = RuntimeClass(type_, declaration, superclass, self.primitives)
        return cls

    def core_class(self, name: str, *arguments: t.DartType) -> RuntimeClass:
        return self.runtime_class(t.core_type(name, *arguments))

    def _apply_mixin(self, mixin: t.InterfaceType, superclass: RuntimeClass | None) -> RuntimeClass:
        declaration = self.hierarchy.declaration(mixin.name)
        # Only the core library has classes that serve as mixins and inherit part of what they bring.
        if declaration.kind != "mixin" and declaration.supertype not in (None, t.OBJECT):
            assert declaration.supertype is not None
            inherited = substitute_interface(declaration.supertype, self.hierarchy.bindings(mixin))
            superclass = self._apply_mixin(inherited, superclass)
        return RuntimeClass(mixin, declaration, superclass, self.primitives, is_mixin=True)

    def class_of(self, value: Value) -> RuntimeClass:
        if type(value) is Instance:
            return value.cls
        if (cls := self._built_in_classes.get(type(value))) is None:
            name = _CLASS_NAMES[type(value).__name__]
            arguments = [t.ANYTHING for _ in self.hierarchy.declaration(f"core::{name}").type_parameters]
            cls = self._built_in_classes[type(value)] = self.core_class(name, *arguments)
        return cls

    def type_of(self, value: Value) -> t.DartType:
        if type(value) is Instance:
            return value.cls.type
        if value is None:
            return t.NULL
        if type(value) is FunctionValue:
            return function_type(value)
        if type(value) is Record:
            fields = [t.NamedType(name, self.type_of(field)) for name, field in value.fields.items()]
            count = value.positional_count
            return t.RecordType(tuple(field.type for field in fields[:count]), tuple(fields[count:]))
        return self.class_of(value).type

    def is_instance(self, value: Value, type_: t.DartType) -> bool:
        key = self.type_of(value), type_
        if (answer := self._subtype_answers.get(key)) is None:
            answer = self._subtype_answers[key] = self.subtyping.holds(*key)
            if is_open_test(*key, self.hierarchy):
                self.note_unspecified("which public class a built-in object extends")
        return answer


def function_type(value: FunctionValue) -> t.FunctionType:
    if value.type is None:
        type_ = resolve(value.function.type_as_value, value.env)
        assert isinstance(type_, t.FunctionType)
        value.type = t.instantiate(type_, value.type_arguments) if value.type_arguments else type_
    return value.type
