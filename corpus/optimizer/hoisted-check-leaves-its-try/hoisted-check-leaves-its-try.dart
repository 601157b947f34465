// @dart=3.0
class A {
  bool foo() {
    try {
      try {
        return 0 >= 0;
      } finally {
        print('here');
        do {
          null!;
        } while (0 == 0);
      }
    } catch (_) {}
    return false;
  }
}

void main() {
  try {
    print(A().foo());
  } catch (_) {}
}
