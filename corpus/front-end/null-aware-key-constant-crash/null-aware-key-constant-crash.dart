// @dart=3.7
// Run with: dart --enable-experiment=null-aware-elements
class C {
  const C();
}

void main() {
  print(<int, C>{?1: const C()}.length);
}
