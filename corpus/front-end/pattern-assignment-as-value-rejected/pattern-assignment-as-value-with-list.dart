// @dart=3.0
Object? s1;

void main() {
  s1 = <int>[] = <int>[];
}
