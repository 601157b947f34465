// @dart=3.12
extension type A(C a) {}

typedef B = A?;
typedef C = B?;

void main() {
  B a = 0;
  if (a is Null) {}
}
