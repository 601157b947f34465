// @dart=3.0
class C1 {
  C1 operator |(Object p1) => throw 0;
}

C1 s1 = throw 0;

void main() {
  s1 |= List<int>() = <int>[];
}
