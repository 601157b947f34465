// @dart=3.0
typedef Type$1013895435 = void;

class A {
  Type$1013895435 operator []=(int x, int y) {}
}

Type$1013895435 main() {
  A();
}
