// Keeps the front end warm. Each line of input is a JSON list: a driver's URI, then its arguments.
import 'dart:convert';
import 'dart:io';
import 'dart:isolate';

Future<void> main() async {
  await for (final line in stdin.transform(utf8.decoder).transform(const LineSplitter())) {
    final request = List<String>.from(jsonDecode(line));
    try {
      await Isolate.spawnUri(Uri.parse(request.first), request.sublist(1), null);
    } on IsolateSpawnException catch (error) {
      print('${request[1]} ${jsonEncode(error.message)}');
    }
  }
}
