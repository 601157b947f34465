// @dart=3.3
extension type X(int? it) {}

void main() {
  print(null is X);
}
