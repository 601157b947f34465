// @dart=3.0
class A {
  A operator |(Object x) => throw 0;
}

A y = throw 0;

void main() {
  y |= List<int>() = <int>[];
}
