// @dart=3.0
class C1 {
  late Object a1 = say();
}

Object say() {
  print(0);
  return 0;
}

void main() {
  (switch (C1()) {
    C1(a1: Object() || Object _) => false,
  });
}
