// @dart=3.7
typedef Function$2$0<A0, A1, A2> = A0 Function(A1, A2);

extension Extension$ on Never {
  @deprecated
  static String _p2(/** So. /* And so. */ */ Object x) => (x is ArgumentError) ? 'ArgumentError' : (x is StateError) ? 'StateError' : (x is TypeError) ? 'TypeError' : (x is UnsupportedError) ? 'UnsupportedError' : (x is NoSuchMethodError) ? 'NoSuchMethodError' : (x is FormatException) ? 'FormatException' : (x is Error) ? 'Error' : '$x';
  @pragma('vm:prefer-inline')
  static void _p3() {
    /** So. /* And so. */ */
    final x = new C1<double, double>.new(-1.5, -1.5,);
    print([x == 7, x == x]);
    print([(x as C1<double, double>) is C1<double, double>, (x as C1<double, double>) is Object]);
    print(switch (x as C1<double, double>) {
      C1<double, double>(_p1: double(), _p0: double x) => 'case 1 $x',
      (_ || C1<double, double> _) && C1<double, double> _ || (C1<double, double>(_p0: double.nan, _p1: _) || C1<double, double> _ as C1<double, double>) => 'case 2',
      C1<double, double> x => 'case 3 $x',
      C1<double, double>(_p0: 2147483648.0 as double, _p1: <= 0.25) as C1<double, double> => 'case 4',
      _ => 'case 5',
    });
    final Function$2$0<int, int, int> y = new C1<int, int>.new(-1, 2,)._p4;
    print(y(2, -2 as dynamic,));
  }
}

class C1<T1 extends num, T2 extends T1> {
  final T1 _p0;
  final T2 _p1;
  /** So. /* And so. */ */
  C1(this._p0, this._p1);
  @pragma('vm:never-inline')
  int _p4(/** So. /* And so. */ */ T1 x, @Deprecated('so') T2 y) {
    print(this);
    /// So.
    const String z = '1';
    print('$x $y $z');
    return const (~0 % 31,).$1;
  }
  @deprecated
  String toString() => 'C1(${this._p0}, ${this._p1})';
}

@pragma('a:b', <int>[1 + 1])
void main() {
  for (var turn = 0; turn < 10; turn++) {
    try {
      Extension$._p3();
    } catch (x) {
      print(Extension$._p2(x));
    }
  }
  try {
    Extension$._p3();
  } catch (x) {
    print(Extension$._p2(x));
  }
}
