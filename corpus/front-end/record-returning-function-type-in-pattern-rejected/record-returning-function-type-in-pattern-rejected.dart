// @dart=3.0
void main() {
  (switch (null) {
    () Function() _ => 0,
    _ => 0,
  });
}
