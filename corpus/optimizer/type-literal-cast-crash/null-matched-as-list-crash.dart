// @dart=3.0
void main() {
  for (var turn = 0; turn < 10; turn++) {
    (<int, Object>{}..[0] = int);
    (switch (null) {
      List<int>(length: int x) => '',
      _ => '',
    });
  }
}
