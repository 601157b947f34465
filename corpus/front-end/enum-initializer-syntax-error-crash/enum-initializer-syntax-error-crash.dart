// @dart=3.12
enum E {
  a(1);

  final int t;
  const E(int t) : const [this].t = t;
}

void main() {}
