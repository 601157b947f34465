// @dart=3.3
extension type X1(int? it) {}

void main() {
  print(null is X1);
}
