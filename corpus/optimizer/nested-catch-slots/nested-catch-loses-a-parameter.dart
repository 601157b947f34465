// @dart=3.0
void describe() {
  return;
}

int f1(double p1, double p2) {
  try {
    throw 0;
  } catch (e2) {
    print('3');
    try {
      try {
        final ((double b1 && _) as double,) = (0.0,);
        for (final double x1 in <double>[2.5, 0.5]) {
          'case 7';
        }
        {
          throw 0;
        }
      } on int catch (e1) {
        print(p1.round());
      }
    } catch (_) {
      describe();
    }
  }
  print('$p2$p2');
  return 0;
}

void main() {
  print(f1(double.nan, 0.5));
}
