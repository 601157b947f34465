// @dart=3.0
Object? x;

void main() {
  x = <int>[] = <int>[];
}
