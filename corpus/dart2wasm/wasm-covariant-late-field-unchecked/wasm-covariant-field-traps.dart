// @dart=3.0
class C1 {
  Object? a1;
}

class C2 extends C1 {
  covariant int a1 = 0;
}

V say<V>(V value) => value;

void main() {
  C1 v1 = C2();
  v1.a1 = say<Object?>(0.0);
  v1.a1;
}
