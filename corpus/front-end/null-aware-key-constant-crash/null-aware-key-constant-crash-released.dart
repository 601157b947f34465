// @dart=3.8
class C {
  const C();
}

void main() {
  <int, C>{?0: const C()};
}
