// @dart=3.0
typedef Type$1013895435 = void;

class C1 {
  Type$1013895435 operator []=(int p1, int p2) {}
}

Type$1013895435 main() {
  C1();
}
