// @dart=3.12
Type typeOf<T>() => T;

V say<V>(V value) {
  print(value);
  return value;
}

String describe(Object error) => (error is ArgumentError) ? 'ArgumentError' : (error is StateError) ? 'StateError' : (error is TypeError) ? 'TypeError' : (error is UnsupportedError) ? 'UnsupportedError' : (error is NoSuchMethodError) ? 'NoSuchMethodError' : (error is FormatException) ? 'FormatException' : (error is Error) ? 'Error' : '$error';

@pragma('vm:never-inline')
Future<int> foo(double? x, [(double, int, {int b})? y, int z = 32]) async {
  List<int> w = <int>[z.remainder(-1), (-2).sign];
  print(<bool>[<(Map<(int, bool), double>, int)>[] is List<int>, <int>[] is List<(Map<(int, bool), double>, int)>, typeOf<(Map<(int, bool), double>, int)>() == int]);
  late final ((int,), {int b}) u = say<((int,), {int b})>((b: (z as Object?) as int, true ? (5,) : (z,)));
  z = await ((<int>[7][say<int>(0)] *= z) as int?)!;
  late final double v;
  if (false) {
    if (z >= u.b) {
      v = await Future<double>.value(-0.5);
    } else {
      v = await 0.125;
    }
  } else {
    if (say<bool>(true)) {
      v = 0.5;
    } else {
      v = (await Future<double>.value(double.negativeInfinity) as double?)!;
    }
  }
  if (await Future<double>.value((v as double?)!).then<bool>((double a) {
    for (int i = 1; i < 5; i = i + 2) {
      print(u);
      if (false) {
        break;
      }
    }
    print(a);
    return true;
  }) | await Future<bool>.value(false)) {
    for (int j = 1; j > -2; j = j + -1) {
      print(((v as Object?) as Object?));
      w = say<List<int>>(<int>[1]).sublist(0);
    }
    print((<int, Object>{},));
  }
  print('$y $z $w $u $v');
  return z;
}

Future<void> main() async {
  try {
    print(await foo((-0.5 as double?)));
  } catch (e) {
    print(describe(e));
  }
}
