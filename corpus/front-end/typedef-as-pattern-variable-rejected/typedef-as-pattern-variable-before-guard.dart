// @dart=3.0
void main() {
  (switch (0) {
    int typedef when false => '',
    _ => '',
  });
}
