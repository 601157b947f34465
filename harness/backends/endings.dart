// @dart=3.0
// The harness appends this to each driver.

List<String> describe(Object exception) {
  final String text;
  final type = switch (exception) {
    RangeError() => 'RangeError',
    ArgumentError() => 'ArgumentError',
    AssertionError() => 'AssertionError',
    ConcurrentModificationError() => 'ConcurrentModificationError',
    FormatException() => 'FormatException',
    // On the web, one error can be both.
    NoSuchMethodError() && TypeError() => 'TypeError and NoSuchMethodError',
    NoSuchMethodError() => 'NoSuchMethodError',
    OutOfMemoryError() => 'OutOfMemoryError',
    StackOverflowError() => 'StackOverflowError',
    StateError() => 'StateError',
    TypeError() => 'TypeError',
    UnsupportedError() => 'UnsupportedError',
    _ => null,
  };
  if (type != null) return ['error', type];
  try {
    text = '$exception';
  } catch (_) {
    return ['value', '(toString threw)'];
  }
  // Unlike `runtimeType`, this runs none of the program's code.
  final className = RegExp(r"^Instance of '(\w+)").firstMatch(Error.safeToString(exception))?[1] ?? '';
  // The error of a late variable has no public type of its own.
  return exception is Error && text.startsWith('LateInitializationError') ? ['error', 'Error'] : ['value', text, className];
}

void callMain(dynamic main) {
  if (main is Function(Never, Never)) {
    (main as dynamic)(<String>[], null);
  } else if (main is Function(Never)) {
    (main as dynamic)(<String>[]);
  } else {
    main();
  }
}
