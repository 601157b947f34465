// @dart=3.12
enum E {
  a(0);

  const E(int n);
}

const b = E(1);

int f(int i) => switch (i) { b => 0, _ => 1 };

void main() {}
