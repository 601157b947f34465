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

void start((int, SendPort) request) {
  final (number, port) = request;
  runZonedGuarded(() => callMain(mains[number]), (exception, _) => Isolate.exit(port, describe(exception)));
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
