// @dart=3.0
// Keeps the front end warm. Each line of input is the URI of a program, which is compiled and never run,
// and then that of its package configuration, if it has one.
// Each answer is the secret, then the diagnostics as JSON, or null. The first says that this has started.
import 'dart:convert';
import 'dart:io';
import 'dart:isolate';

Future<void> main(List<String> arguments) async {
  void answer(String? diagnostics) => print('${arguments.first} ${jsonEncode(diagnostics)}');

  answer(null);
  await for (final line in stdin.transform(utf8.decoder).transform(const LineSplitter())) {
    final [program, ...config] = line.split(' ').map(Uri.parse).toList();
    try {
      final isolate = await Isolate.spawnUri(program, [], null, paused: true, packageConfig: config.firstOrNull);
      isolate.kill(priority: Isolate.immediate);
      answer(null);
    } on IsolateSpawnException catch (error) {
      answer(error.message);
    }
  }
}
