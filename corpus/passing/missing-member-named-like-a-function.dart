// @dart=3.0
class C1 {
  dynamic noSuchMethod(Invocation p1) {
    print(p1.memberName);
  }
}

void unknown() {
  return;
}

void main() {
  (C1() as dynamic).unknown = 0;
}
