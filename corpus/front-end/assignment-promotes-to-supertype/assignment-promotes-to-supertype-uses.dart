// @dart=3.0
int f1() {
  int v1 = 0;
  if (v1 is Object) {}
  v1 = 0;
  bool v3 = true;
  if (v3 is Object) {}
  v3 = true;
  v1.abs();
  v1.isEven;
  1.gcd(v1);
  int v2 = v1;
  final (int b1,) = (v1,);
  (switch (v3) {
    true => 0,
    false => 0,
  });
  return v1;
}

void main() {
  print(f1());
}
