// @dart=3.0
void main() {
  (switch (0) {
    _ as int? => '',
    _ => '',
  });
}
