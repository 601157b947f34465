// @dart=3.0
class C1 {
  C1(int a2);
}

class C2 {
  (int,)? a1;
  C2(int a3);
}

void main() {
  for (C1 x1 in <C1>[C1(0), C1(0)]) {}
  (C2(0) as dynamic).a1 = 0;
}
