// @dart=3.12
class C {
  late int a;
  C();
}

void main() {
  C().a = 5;
  print(C().a += 1);
}
