// @dart=3.0
void main() {
  for (final pair in <(int, (int, int, {num b}))>[(0, (0, 0, b: 0))]) {
    if (pair case (_, (int, int, {num b}) _)) print('matches');
  }
}
