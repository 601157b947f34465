// @dart=3.7
import 'dart:core' as sdk$ hide Uri;
import 'dart:core';
import 'dart:typed_data' as sdk$;
import 'p4_00001.b.dart';

void main() {
  for (var turn = 0; turn < 10; turn++) {
    try {
      sdk$.print(Extension$.f1(<sdk$.List<sdk$.String>>[<sdk$.String>[]], (5 as sdk$.int?) ?? 4611686018427387903, p3: 'ab'.split('a\udc00'),));
    } catch (e1) {
      sdk$.print(Extension$.describe(e1));
    }
  }
  try {
    sdk$.print(Extension$.f1(<sdk$.List<sdk$.String>>[<sdk$.String>['abc', '\u0000']], 0, p3: 'abc'.split('a'),));
  } catch (e2) {
    sdk$.print(Extension$.describe(e2));
  }
  {
    final v10 = new sdk$.Uint8List.new(16);
    final _ = v10.buffer.asByteData(0);
    final sdk$.num v12 = v10[-1];
    v10[2] = 0;
    v10[2] = -2147483647;
    sdk$.print(<sdk$.num>[v12, v10[-1], v10[1 % 16]]);
  }
  throw ((<sdk$.List<sdk$.Symbol>>[] as sdk$.List<sdk$.List<sdk$.Symbol>>?) ?? <sdk$.List<sdk$.Symbol>>[<sdk$.Symbol>[#+, #a.b], <sdk$.Symbol>[#+]])[new sdk$.Uint8List.fromList(<sdk$.int>[1])[-4294967297]][switch ((2 as sdk$.Object?)) {
    sdk$.int(isOdd: != false) => new sdk$.Uint8List.fromList(<sdk$.int>[3, -4611686018427387905])[-1],
    sdk$.int b1 => Extension$.say<sdk$.int>(b1),
    _ => 'a'.lastIndexOf('abc'),
  }];
}
