// @dart=3.0
// Runs the programs of a batch, each in an isolate of its own. The harness puts an import of each
// program, and the list `mains`, in place of the marked line.
//
// Arguments: a secret, then the numbers of the programs to run. Each program's output is followed
// by the secret and its ending. A program never sees the secret, so it cannot forge that.
import 'dart:async';
import 'dart:convert';
import 'dart:isolate';
// PROGRAMS

List<String> describe(Object exception) {
  final String text;
  final type = switch (exception) {
    RangeError() => 'RangeError',
    ArgumentError() => 'ArgumentError',
    AssertionError() => 'AssertionError',
    ConcurrentModificationError() => 'ConcurrentModificationError',
    FormatException() => 'FormatException',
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
  // The error of a late variable has no public type of its own.
  return exception is Error && text.startsWith('LateInitializationError') ? ['error', 'Error'] : ['value', text];
}

void start((int, SendPort) request) {
  final (number, port) = request;
  final dynamic main = mains[number];
  runZonedGuarded(() {
    if (main is Function(Never, Never)) {
      (main as dynamic)(<String>[], null);
    } else if (main is Function(Never)) {
      (main as dynamic)(<String>[]);
    } else {
      main();
    }
  }, (exception, _) => Isolate.exit(port, describe(exception)));
}

Future<void> main(List<String> arguments) async {
  final secret = arguments.first;
  print('$secret ready');
  for (final number in arguments.skip(1).map(int.parse)) {
    final port = ReceivePort();
    await Isolate.spawn(start, (number, port.sendPort), onExit: port.sendPort);
    print('$secret ${jsonEncode(await port.first ?? ['normal', ''])}');
  }
}
