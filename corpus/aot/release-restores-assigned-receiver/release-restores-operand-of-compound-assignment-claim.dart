// @dart=3.0
class A {
  const A(int a);
  void operator []=(Object? x, Object? y) {}
}

Future<void> main() async {
  int z = 0;
  A w = A(z | (z -= 1));
  print((w!) = (w!) = ((A(0)..[z] = A(0)) as A?));
}
