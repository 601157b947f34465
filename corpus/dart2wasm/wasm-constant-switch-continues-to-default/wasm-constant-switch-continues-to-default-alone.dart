// @dart=3.12
enum E { a, b }

void main() {
  var turns = 0;
  switch (E.b) {
    first:
    case E.a: print('first');
    default: if (++turns < 2) continue first;
  }
}
