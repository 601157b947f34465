abstract class Unit {
  const factory Unit.of(int size) = Sized;
}

class Sized implements Unit {
  const Sized(int size);
}

typedef Measure = Unit;

enum Box {
  small(Measure.of(1));

  const Box(Unit unit);
}

void main() {
  print(Box.small);
}
