// @dart=3.0
class C1 {
  bool m1() {
    try {
      try {
        return 0 >= 0;
      } finally {
        print('');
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
    print(C1().m1());
  } catch (_) {}
}
