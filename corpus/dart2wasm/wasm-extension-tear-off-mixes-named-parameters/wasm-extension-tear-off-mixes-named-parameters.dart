// @dart=3.12
class C4 {
  final Object? _a1;
  const C4(this._a1);
}

extension type X1<T1 extends num>(T1 it) {}

extension type X2(double it) implements double, Object {
  Object m4(num p8, {String p9 = 'a b', required X1<num> p10}) {
    print(this);
    try {
      Object? v2 = 3;
      (v2 as Object?) as int;
      print((v2 as Object?) as int);
      for (final int x2 in <int>[2, 2, 2]) {
        switch (x2) {
          case 1: case 2:
            p8 = say<num>(2);
            C4 v3 = C4((v2 as Object?) as int);
            print(((v3._a1,).$1 is Object) ? ((v2 as Object?) as int) : -4611686018427387903);
          default:
            {}
        }
      }
      p8 = 0.125;
    } catch (e3) {}
    print('$p8 $p9 $p10');
    return 2.0;
  }
}

@pragma('vm:never-inline')
V say<V>(V value) {
  print(value);
  return value;
}

void main() {
  final X2 v4 = X2(0.125);
  final Object Function(num, {required X1<num> p10, String p9}) v5 = v4.m4;
  print(v5(0.0, p10: X1<num>(-1), p9: '\t\u2028a\u200b'));
}
