import 'dart:convert';

class Point {
  Object toJson() => {'x': 1.5, 'tags': <Object?>[], 'none': null};
}

void attempt(Object? Function() action) {
  try {
    print(action());
  } on JsonCyclicError {
    print('cyclic');
  } on JsonUnsupportedObjectError catch (error) {
    print('unsupported, ${error.cause is NoSuchMethodError}');
  } on FormatException {
    print('malformed');
  }
}

void main() {
  final cycle = <Object>[];
  for (final value in [[1, -0.0, 1e21, true], 'a"\\/\b\x01\x7f\u2028\ud800\u{1F600}', Point(), {1: 2}, double.nan, cycle..add(cycle)]) {
    attempt(() => jsonEncode(value));
  }
  print(const JsonEncoder.withIndent('  ').convert([Point(), {}, [[1]]]));
  print(json.encode([Duration.zero], toEncodable: (value) => '$value'));
  for (final text in [' {"a" : [1, 2.0, -3e1, null], "a2": {"\\u00e9\\n": ""}} ', '92233720368547758070', '01', '[1,]', '"\n"', 'nul', '1 1', '']) {
    attempt(() => jsonDecode(text));
  }
  print([jsonDecode('{}') is Map<String, dynamic>, jsonDecode('[1]') is List<int>]);
  print(json.decode('{"a": [5]}', reviver: (key, value) => '$key:$value'));
  print(utf8.encode('aé€\u{1F600}\ud800'));
  for (final bytes in [[0xef, 0xbb, 0xbf, 0xc3, 0xa9], [0xc0, 0x80], [0xed, 0xa0, 0x80], [0xe2, 0x82], [256]]) {
    attempt(() => utf8.decode(bytes));
  }
  print(json.fuse(utf8).decode(json.fuse(utf8).encode({'é': 1})));
}
