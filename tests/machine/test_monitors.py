"""Each kind of claim is falsified in a Kernel file that Dart wrote, and must be caught."""

import pytest

from harness.backends import Runner
from harness.backends.monitors import StaticTypes
from harness.backends.release import TypeFlow
from harness.sdk import find_dart
from machine.kernel.storage.dill import metadata
from machine.kernel.storage.dill.component import ComponentReader, read_with
from machine.variants.monitors import MonitoredComponent

TYPED = """
class Unrelated {}
class Variable {}
class Promoted {}
class Argument {}
class Field {}
class Result {}
class Yielded {}
class Awaited {}
class Value implements Variable, Promoted, Argument, Field, Result, Yielded, Awaited {}
class Holder { Field field = Value(); }
void take(Argument argument) {}
Result give() => Value();
Iterable<Yielded> generate() sync* { yield Value(); }
Future<Awaited> later() async => Value();
void main() {
  Variable variable = Value();
  Object object = Value();
  if (object is Promoted) identical(object, object);
  take(Value());
  Holder().field;
  give();
  generate().toList();
  later();
  Iterable<Object> modelled = <int>{1};
}
"""

ANALYSED = """
import 'dart:collection';
final isOn = int.parse('1') > 0;
class Shape { String name() => 'shape'; }
class Disc extends Shape { String name() => 'disc'; }
class Box<T> { int put(T item) => '$item'.length; }
class Wide { void take(Object o) {} }
class Narrow implements Wide { void take(covariant int o) {} }
class Own extends ListBase<int> {
  int length = 1;
  int operator [](int index) => 7;
  void operator []=(int index, int value) {}
}
int twice(int number) => number + number;
bool isFull(Object box) => box.hashCode != 0;
Shape pass(Shape shape) => shape;
Future<String> later(String text) async => text;
void main() {
  final Shape disc = Disc();
  print(pass(disc).name());
  print(Shape().name());
  print(twice(int.parse('2')));
  later(isOn ? 'a' : 'b');
  final first = () => 1, second = () => 2;
  print([first(), second()]);
  final Object object = isOn ? 1 : 'one';
  print(object.toString());
  final Box<Object> box = Box<String>();
  box.put('fits');
  try { print(box.put(object)); } on TypeError { print('refused'); }
  try { print(object as String); } on TypeError { print('no string'); }
  try { throw 'Attempt to execute code retained by Dart AOT compiler'; } catch (_) {}
  try { (Narrow() as Wide).take(''); } on TypeError { print('checked at every entry'); }
  print(Own().reversed.first);
  print(isFull(Box<Shape>()));
}
"""


class Surveyor(ComponentReader):
    """Notes where things are."""

    def __init__(self, data):
        super().__init__(data)
        self.references, self.casts, self.own = [], [], range(0)

    def library(self, end):
        start, library = self.position, super().library(end)
        if library.uri.startswith("file:"):
            self.own = range(start, end)
        return library

    def class_reference(self):
        start, name = self.position, super().class_reference()
        self.references.append((name, start))
        return name

    def _operation(self, tag):
        if tag == 38:
            self.casts.append(self.position)
        return super()._operation(tag)


class Kernel:
    def __init__(self, dart, folder, text, is_release):
        (source := folder / "p.dart").write_text(text)
        with Runner() as runner:
            monitor = (TypeFlow if is_release else StaticTypes)(dart)
            assert monitor.compile_alone(source, folder / "p.dill", runner) is None
        self.data = (folder / "p.dill").read_bytes()
        self.survey = read_with(Surveyor, self.data)[0]

    def payloads(self, tag):
        return [payload for node, payload in self.survey.payloads[tag].items() if node in self.survey.own]

    def uint_at(self, position):
        """Its value, and where it ends."""
        self.survey.position = position
        return self.survey.uint(), self.survey.position

    def put_uint(self, data, position, value):
        width = self.uint_at(position)[1] - position
        assert value < {1: 2**7, 2: 2**14, 4: 2**30}[width]
        data[position : position + width] = (value | {1: 0, 2: 0x8000, 4: 0xC0000000}[width]).to_bytes(width)

    def reference_to(self, *ending):
        (index,) = [
            index
            for index, path in enumerate(self.survey.paths)
            if path[1:] == ending and path[0].startswith("file:")
        ]
        return index


@pytest.fixture(scope="module")
def plain(pinned, tmp_path_factory):
    return Kernel(pinned, tmp_path_factory.mktemp("plain"), TYPED, is_release=False)


@pytest.fixture(scope="module")
def release(pinned, tmp_path_factory):
    return Kernel(pinned, tmp_path_factory.mktemp("release"), ANALYSED, is_release=True)


def report_on(data, monitor):
    return MonitoredComponent(bytes(data), monitor).run()


def test_the_front_ends_true_claims_hold(plain):
    report = report_on(plain.data, "types")
    assert (report.broken, report.stopped) == (None, None)
    assert report.checked.keys() == {"variable", "promoted read", "argument", "field", "result"}


def test_a_tear_off_that_the_front_end_casts_to_its_own_type_breaks_no_claim(pinned, tmp_path):
    text = """
    class Box<T> { void put<S extends T>(S item) {} }
    void main() {
      final Box<num> box = Box<int>();
      try { print(box.put); } on TypeError {}
    }
    """
    report = report_on(Kernel(pinned, tmp_path, text, is_release=False).data, "types")
    assert (report.broken, report.stopped) == (None, None)


def test_what_a_setter_returns_breaks_no_claim(pinned, tmp_path):
    text = """
    extension on String {
      int? get size => null;
      set size(int? value) => '$value';
    }
    void main() {
      ''.size ??= 0;
      ''..size ??= 0;
      ('' as String?)?.size ??= 0;
      for (var turn = 0; turn < 1; ''.size ??= turn++) {}
      print(''.size ??= 0);
    }
    """
    report = report_on(Kernel(pinned, tmp_path, text, is_release=False).data, "types")
    assert (report.broken, report.stopped) == (None, None)


@pytest.mark.release
def test_a_cast_that_the_analysis_adds_to_an_unused_value_breaks_no_claim(tmp_path):
    (source := tmp_path / "p.dart").write_text("""
    class Fixed {
      int get size => 0;
      set size(int value) {}
    }
    void main() {
      Fixed().size ??= 0;
    }
    """)
    with Runner() as runner:
        assert TypeFlow(find_dart("3.3.0")).compile_alone(source, tmp_path / "p.dill", runner) is None
    report = report_on((tmp_path / "p.dill").read_bytes(), "analysis")
    assert (report.broken, report.stopped) == (None, None)


@pytest.mark.slow
def test_a_closure_in_an_initializer_has_none_of_the_members_claims(pinned, tmp_path):
    text = """
    class Pair {
      int number;
      int Function(String) count = (String text) => text.length;
      Pair(this.number);
    }
    void main() {
      final pair = Pair(int.parse('1'));
      print(pair.count('a') + pair.number);
    }
    """
    report = report_on(Kernel(pinned, tmp_path, text, is_release=True).data, "analysis")
    assert (report.broken, report.checked["unboxing"] > 0) == (None, True)


@pytest.mark.parametrize(
    ("name", "kind", "line"),
    [
        ("Variable", "variable", "Variable variable"),
        ("Promoted", "promoted read", "object is Promoted"),
        ("Argument", "argument", "void take"),
        ("Field", "field", "class Holder"),
        ("Result", "result", "Result give"),
        ("Yielded", "result", "generate() sync*"),
        ("Awaited", "result", "later() async"),
    ],
)
def test_a_false_static_type_is_caught(plain, name, kind, line):
    references, data = plain.survey.references, bytearray(plain.data)
    holder = next(start for other, start in references if other == "Holder")
    uses = [start for other, start in references if other == name and start > holder]
    # The first use of `Promoted` is the test, which must still succeed.
    for start in uses[name == "Promoted" :]:
        plain.put_uint(data, start, plain.reference_to("Unrelated"))
    broken = report_on(data, "types").broken
    assert (broken.kind, broken.found) == (kind, "a Value")
    assert "Unrelated" in broken.claim
    assert line in TYPED.split("\n")[broken.line - 1]


def with_flags(tag, flags):
    def falsify(kernel, data):
        for payload in kernel.payloads(tag):
            kernel.put_uint(data, payload, kernel.uint_at(payload)[0] | flags)

    return falsify


def reference_in(kernel, tag, payload):
    """A call's comes first. An inferred class follows the flags, and an exact type starts with its tag and nullability."""
    if tag == metadata.DIRECT_CALL:
        return payload
    flags, end = kernel.uint_at(payload)
    return end + 2 if flags & EXACT_TYPE else end


def with_reference(tag, old, new):
    def falsify(kernel, data):
        for position in (reference_in(kernel, tag, payload) for payload in kernel.payloads(tag)):
            if kernel.uint_at(position)[0] == kernel.reference_to(*old):
                kernel.put_uint(data, position, kernel.reference_to(*new))

    return falsify


def other_constants(kernel, data):
    for payload in kernel.payloads(metadata.INFERRED_TYPE):
        flags, end = kernel.uint_at(payload)
        if flags & CONSTANT:
            kernel.survey.position = end
            kernel.survey.type() if flags & EXACT_TYPE else kernel.survey.path()
            number = kernel.survey.position
            kernel.put_uint(data, number, kernel.uint_at(number)[0] ^ 1)


def other_closures(kernel, data):
    for payload in kernel.payloads(metadata.DIRECT_CALL):
        if data[flags := kernel.uint_at(payload)[1]] & CALLS_CLOSURE:
            kernel.put_uint(data, flags + 1, kernel.uint_at(flags + 1)[0] ^ 1)


def other_type_arguments(kernel, data):
    """`Box<Shape>` becomes `Box<Disc>`. The argument follows the class, the count, and its own tag and nullability."""
    for payload in kernel.payloads(metadata.INFERRED_TYPE) + kernel.payloads(metadata.ARGUMENT_TYPE):
        reference, end = kernel.uint_at(reference_in(kernel, metadata.INFERRED_TYPE, payload))
        is_box = kernel.uint_at(payload)[0] & EXACT_TYPE and reference == kernel.reference_to("Box")
        if is_box and kernel.uint_at(end + 3)[0] == kernel.reference_to("Shape"):
            kernel.put_uint(data, end + 3, kernel.reference_to("Disc"))


def ints_as_doubles(kernel, data):
    for payload in kernel.payloads(metadata.UNBOXING):
        if data[payload + 1] & 2 and data[payload + 2] == 1:
            data[payload + 2] = 2


def unchecked_casts(kernel, data):
    for flags in kernel.survey.casts:
        data[flags] |= 8


def removed_code(kernel, data):
    data[:] = data.replace(b"code retained by Dart AOT compiler", b"code removed by Dart AOT compiler.")


def unreachable_members(kernel, data):
    """Every instance member has attributes, whose list gets the other's tag."""
    strings, end = kernel.survey.strings, kernel.survey.strings_offset
    attributes, unreachable = (
        data.rindex(strings.index(tag).to_bytes(4) + min(kernel.survey.payloads[tag]).to_bytes(4), 0, end)
        for tag in ("vm.procedure-attributes.metadata", metadata.UNREACHABLE)
    )
    first, second = slice(attributes, attributes + 4), slice(unreachable, unreachable + 4)
    data[first], data[second] = data[second], data[first]


INT, SKIPS_CHECK, CONSTANT, RECEIVER_NOT_INT, EXACT_TYPE, CALLS_CLOSURE = 2, 4, 8, 16, 64, 2
FALSIFIED = [
    (other_type_arguments, "argument type", "of the class Box<Disc>"),
    (with_flags(metadata.INFERRED_TYPE, INT), "inferred type", "always"),
    (
        with_reference(metadata.INFERRED_TYPE, ["Disc"], ["Shape"]),
        "inferred type",
        "of the class Shape, never null",
    ),
    (other_constants, "inferred type", "always the constant"),
    (with_flags(metadata.INFERRED_TYPE, RECEIVER_NOT_INT), "inferred type", "never called on an int"),
    (with_reference(metadata.ARGUMENT_TYPE, ["Disc"], ["Shape"]), "argument type", "of the class Shape"),
    (with_reference(metadata.RETURN_TYPE, ["Disc"], ["Shape"]), "return type", "of the class Shape"),
    (
        with_reference(metadata.DIRECT_CALL, ["Disc", "@methods", "name"], ["Shape", "@methods", "name"]),
        "direct call",
        "a call of Shape.name",
    ),
    (other_closures, "direct call", "a call of closure"),
    (removed_code, "unreachable code", "never reached"),
    (unreachable_members, "unreachable code", "never reached"),
    (with_flags(metadata.INFERRED_TYPE, SKIPS_CHECK), "skipped check", "arguments that put accepts"),
    (with_flags(metadata.ARGUMENT_TYPE, SKIPS_CHECK), "skipped check", "of the type T"),
    (unchecked_casts, "skipped check", "of the type String"),
    (ints_as_doubles, "unboxing", "an unboxed double"),
]


@pytest.mark.slow
def test_the_analysiss_true_claims_hold_and_each_false_one_is_caught(release):
    """One test, so that only one worker makes the release build."""
    report = report_on(release.data, "analysis")
    assert (report.broken, report.stopped) == (None, None)
    assert report.checked.keys() >= {kind for _, kind, _ in FALSIFIED} - {"unreachable code"}
    assert report.skipped["direct call"] > 0, "a call into the platform is counted, and not guessed at"
    missed = []
    for falsify, kind, phrase in FALSIFIED:
        falsify(release, data := bytearray(release.data))
        broken = report_on(data, "analysis").broken
        if broken is None or broken.kind != kind or phrase not in broken.claim:
            missed.append((kind, phrase, broken))
    assert missed == []
