// @dart=3.12
import 'dart:math';

void main() {
  for (final base in [1.0, -1.0]) {
    print(pow(base, double.infinity));
  }
}
