// @dart=3.0
class C2 {
  int a1;
  C2(this.a1);
}

class C1 extends C2 {
  C1(int super.a1);
  String toString() => '${this.a1}';
}

void main() {
  int p1 = 0;
  switch (<String, C1>{'ab': C1(p1), '': C1(p1 = 3)}) {
    case Map<String, C1> b1:
      print(b1);
    default:
      try {
        p1;
      } catch (_) {}
  }
}
