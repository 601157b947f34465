part of 'library.dart';

/// These take and give integers of any size, which only a `BigInt` may hold.
external int _unbounded(String operation, int a, int b);
external int _unboundedPower(int base, int exponent, int? modulus);
external int? _parseUnbounded(String source, int? radix);
external int _wholePart(num value);
external int _clampedToInt(int value);
external double _nearestDouble(int value);

class $BigInt implements Comparable<$BigInt> {
  final int _value;

  $BigInt._(this._value);
  factory $BigInt.from(num value) => $BigInt._(_wholePart(value));

  static $BigInt get zero => $BigInt._(0);
  static $BigInt get one => $BigInt._(1);
  static $BigInt get two => $BigInt._(2);

  static $BigInt? tryParse(String source, {int? radix}) {
    final value = _parseUnbounded(source, radix);
    return value == null ? null : $BigInt._(value);
  }

  static $BigInt parse(String source, {int? radix}) =>
      tryParse(source, radix: radix) ?? (throw FormatException('Could not parse BigInt', source));

  $BigInt _with(String operation, int other) => $BigInt._(_unbounded(operation, _value, other));
  $BigInt operator +($BigInt other) => _with('+', other._value);
  $BigInt operator -($BigInt other) => _with('-', other._value);
  $BigInt operator *($BigInt other) => _with('*', other._value);
  $BigInt operator ~/($BigInt other) => _with('~/', other._value);
  $BigInt operator %($BigInt other) => _with('%', other._value);
  $BigInt operator &($BigInt other) => _with('&', other._value);
  $BigInt operator |($BigInt other) => _with('|', other._value);
  $BigInt operator ^($BigInt other) => _with('^', other._value);
  $BigInt operator <<(int shiftAmount) => _with('<<', shiftAmount);
  $BigInt operator >>(int shiftAmount) => _with('>>', shiftAmount);
  $BigInt operator -() => _with('*', -1);
  $BigInt operator ~() => _with('^', -1);
  double operator /($BigInt other) => toDouble() / other.toDouble();
  $BigInt remainder($BigInt other) => this - this ~/ other * other;
  $BigInt abs() => isNegative ? -this : this;
  $BigInt gcd($BigInt other) => _with('gcd', other._value);
  $BigInt pow(int exponent) => $BigInt._(_unboundedPower(_value, exponent, null));
  $BigInt modPow($BigInt exponent, $BigInt modulus) => $BigInt._(_unboundedPower(_value, exponent._value, modulus._value));
  $BigInt modInverse($BigInt modulus) => $BigInt._(_value.modInverse(modulus._value));
  $BigInt toUnsigned(int width) => this & ((one << width) - one);

  $BigInt toSigned(int width) {
    final signBit = one << (width - 1);
    return (this & (signBit - one)) - (this & signBit);
  }

  bool operator ==(Object other) => other is $BigInt && _value == other._value;
  int get hashCode => _value.hashCode;
  bool operator <($BigInt other) => _value < other._value;
  bool operator <=($BigInt other) => _value <= other._value;
  bool operator >($BigInt other) => _value > other._value;
  bool operator >=($BigInt other) => _value >= other._value;
  int compareTo($BigInt other) => (this - other).sign;
  int get bitLength => _value.bitLength;
  int get sign => isNegative ? -1 : (_value > 0 ? 1 : 0);
  bool get isNegative => _value < 0;
  bool get isEven => _value.isEven;
  bool get isOdd => _value.isOdd;
  bool get isValidInt => toInt() == _value;
  int toInt() => _clampedToInt(_value);
  double toDouble() => _nearestDouble(_value);
  String toString() => toRadixString(10);
  String toRadixString(int radix) => _value.toRadixString(radix);
}
