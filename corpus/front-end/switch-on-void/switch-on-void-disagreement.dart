// @dart=3.12
void main() {
  switch (print(0)) {
    default:
  }
}
