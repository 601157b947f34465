// @dart=3.2
class C1 {
  final int? _a1;
  C1(int? _a1) : _a1 = null;
}

class C2 {
  C2(int _a2);
}

void main() {
  C1 v1 = C1(null);
  v1._a1 ?? (throw 0);
  C2 v2 = C2(0 - v1._a1);
}
