// @dart=3.0
class A {
  late Object a = say();
}

Object say() {
  print(0);
  return 0;
}

void main() {
  (switch (A()) {
    A(a: Object() || Object _) => false,
  });
}
