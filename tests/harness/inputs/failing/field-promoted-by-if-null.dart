class Slot {
  final int? _value;
  Slot(this._value);
}

void main() {
  final slot = Slot(1);
  slot._value ?? (throw 'empty');
  print({slot._value} is Set<int>);
}
