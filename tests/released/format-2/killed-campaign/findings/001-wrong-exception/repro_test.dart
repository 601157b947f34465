// Regression test for https://github.com/dart-lang/sdk/issues/NUMBER.
// VMOptions=

// @dart=3.0
import 'dart:async' as $async;
import 'dart:isolate' as $isolate;

import 'package:expect/expect.dart' as $expect;

void $program() {
  for (; true; ) {
    try {
      break;
    } finally {
      throw 0;
    }
  }
}

void $report($isolate.SendPort port) {
  final printing = $async.ZoneSpecification(print: (_, __, ___, line) => line.split('\n').forEach(port.send));
  $async.runZoned(() { $program(); }, zoneSpecification: printing);
}

void main() async {
  final port = $isolate.ReceivePort(), sender = port.sendPort;
  await $isolate.Isolate.spawn($report, sender, onExit: sender, onError: sender);
  final seen = await port.takeWhile((message) => message != null).toList();
  $expect.Expect.listEquals([], [for (final line in seen) line is String ? line : "<uncaught exception>"]);
}
