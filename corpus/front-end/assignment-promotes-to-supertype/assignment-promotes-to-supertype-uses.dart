// @dart=3.0
int foo() {
  int x = 0;
  if (x is Object) {}
  x = 0;
  bool y = true;
  if (y is Object) {}
  y = true;
  x.abs();
  x.isEven;
  1.gcd(x);
  int z = x;
  final (int w,) = (x,);
  (switch (y) {
    true => 0,
    false => 0,
  });
  return x;
}

void main() {
  print(foo());
}
