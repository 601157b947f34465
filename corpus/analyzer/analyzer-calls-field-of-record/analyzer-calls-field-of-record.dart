// @dart=3.12
void main() {
  (call: 0)();
}
