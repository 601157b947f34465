// @dart=3.0
void main() {
  for ((int, (int, int, {num b})) x in <(int, (int, int, {num b}))>[(0, (0, 0, b: 0))]) {
    print(switch (x as (int, (int, int, {num b}))) {
      (_, (int, int, {num b}) _) => '',
      _ => '3',
    });
  }
}
