// @dart=3.12
class A {
  final Object? a;
  A(Object? x, int y, [Object? z]) : a = (z = (2.5 as Object?)) {
    print(z);
  }
}

@pragma('vm:never-inline')
bool unknown(String digit) => int.parse(digit) > 0;

@pragma('vm:prefer-inline')
int foo(int w, {bool u = true}) {
  print(u);
  return w;
}

void main() {
  {
    bool v = true;
    late Object? b = ('b' as Object?);
    print(unknown('0'));
    print(v);
    if (A(b = b, foo(2)).a == null) {
      print(v);
    } else {
      print(v);
    }
  }
}
