// @dart=3.12
class A<extends num> {
  factory A.f() = B;
}

void main() {
  A<String>.f();
}
