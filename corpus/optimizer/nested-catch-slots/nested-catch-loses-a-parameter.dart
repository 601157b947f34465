// @dart=3.0
void describe() {
  return;
}

int foo(double x, double y) {
  try {
    throw 0;
  } catch (e) {
    print('3');
    try {
      try {
        final ((double z && _) as double,) = (0.0,);
        for (final double w in <double>[2.5, 0.5]) {
          'case 7';
        }
        {
          throw 0;
        }
      } on int catch (error) {
        print(x.round());
      }
    } catch (_) {
      describe();
    }
  }
  print('$y$y');
  return 0;
}

void main() {
  print(foo(double.nan, 0.5));
}
