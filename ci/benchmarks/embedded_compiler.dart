// @dart=3.3
// gen_kernel's driver, with two more commands: `points` and `functions`, each with a file to write them to.
import 'dart:convert';
import 'dart:developer';
import 'dart:io';
import 'dart:isolate';

import '../../harness/runner/gen_kernel.dart' show compile, serve;

const measured = ['package:front_end/', 'package:_fe_analyzer_shared/', 'package:vm/', 'package:kernel/'];

final client = HttpClient()..findProxy = (_) => 'DIRECT';

Future<dynamic> ask(String method, [Map<String, String> parameters = const {}]) async {
  final service = (await Service.getInfo()).serverUri!;
  final query = {'isolateId': Service.getIsolateId(Isolate.current), ...parameters};
  final request = await client.getUrl(service.resolve(method).replace(queryParameters: query));
  return jsonDecode(await utf8.decodeStream(await request.close()))['result'];
}

// Each is a script and an offset.
Future<List<Object?>> pointsHit() async {
  final report = await ask('getSourceReport', {'reports': '[Coverage]', 'libraryFilters': '[${measured.join(',')}]'});
  return [
    for (final range in report['ranges'])
      for (final offset in range['coverage']?['hits'] ?? []) [report['scripts'][range['scriptIndex']]['uri'], offset],
  ];
}

// Each is a script, the offsets at which the function starts and ends, and its name.
Future<List<Object?>> functions() async {
  final found = <Object?>[];
  Future<void> addThoseOf(dynamic reference, String prefix) async {
    final owner = await ask('getObject', {'objectId': reference['id']});
    for (final function in owner['functions']) {
      if (function['location'] case {'script': {'uri': var uri}, 'tokenPos': var start, 'endTokenPos': var end}) {
        found.add([uri, start, end, '$prefix${function['name']}']);
      }
    }
    for (final type in owner['classes'] ?? []) {
      await addThoseOf(type, '${type['name']}.');
    }
  }

  for (final library in (await ask('getIsolate'))['libraries']) {
    if (measured.any((library['uri'] as String).startsWith)) await addThoseOf(library, '');
  }
  return found;
}

Future<int> save(String file, Future<Object?> content) async {
  File(file).writeAsStringSync(jsonEncode(await content));
  return 0;
}

Future<void> main(List<String> arguments) => serve(arguments.single, {
  'compile': compile,
  'points': (file) => save(file.single, pointsHit()),
  'functions': (file) => save(file.single, functions()),
});
