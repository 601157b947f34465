// @dart=3.7
import 'dart:core' as sdk$ hide Uri;
import 'dart:core';
import 'dart:typed_data' as sdk$;
import 'p4_00001.all.dart';

extension Extension$ on Never {
  static sdk$.String _p0(sdk$.String text) => text.length > 24 ? text.substring(0, 24,) : text;
  @pragma('vm:never-inline')
  static sdk$.String describe(sdk$.Object error) => (error is sdk$.ArgumentError) ? 'ArgumentError' : (error is sdk$.StateError) ? 'StateError' : (error is sdk$.TypeError) ? 'TypeError' : (error is sdk$.UnsupportedError) ? 'UnsupportedError' : (error is sdk$.NoSuchMethodError) ? 'NoSuchMethodError' : (error is sdk$.FormatException) ? 'FormatException' : (error is sdk$.Error) ? 'Error' : '$error';
  static V say<V>(V value) {
    sdk$.print(value);
    return value;
  }
  static sdk$.String f1(sdk$.List<sdk$.List<sdk$.String>> _, sdk$.int p2, {required sdk$.List<sdk$.String> p3}) {
    var v1 = p2;
    {
      final v2 = new sdk$.Uint8List.new(16);
      final v3 = new sdk$.Float32List.view(v2.buffer, 4,);
      final v4 = v2.buffer.asInt16List(0);
      final sdk$.num v5 = v4[v1 % 8];
      v3[0] = 'ab'.length / 3;
      v3[p2 % 3] = 129 / 1;
      sdk$.print(<sdk$.num>[v5, v4[v1 % 8], v4[0]]);
    }
    var v6 = _p0(_p0('${<sdk$.double>{2147483648.0, 1.0}} ') * 2);
    {
      final v7 = new sdk$.Uint8List.new(16);
      final v8 = v7.buffer.asUint16List(0);
      for (var (sdk$.int i1,) = (0,); i1 < 3; i1 = i1 + 1) {
        final sdk$.num v9 = v8[2];
        v7[0] = p2;
        sdk$.print(<sdk$.num>[v9, v8[2], v7[10 % 16]]);
      }
    }
    sdk$.print('$p2 $p3 $v1 $v6');
    return 'a'.padRight(5).trimRight();
  }
}
