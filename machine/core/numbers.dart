part of 'library.dart';

external int? _parseInt(String source, int? radix);

abstract class $num implements Comparable<num> {
  external bool operator ==(Object other);
  external int compareTo(num other);
  external num operator +(num other);
  external num operator -(num other);
  external num operator *(num other);
  external num operator %(num other);
  external double operator /(num other);
  external int operator ~/(num other);
  external num operator -();
  external num remainder(num other);
  external bool operator <(num other);
  external bool operator <=(num other);
  external bool operator >(num other);
  external bool operator >=(num other);
  external bool get isNaN;
  external bool get isNegative;
  external bool get isInfinite;
  external bool get isFinite;
  external num abs();
  external num get sign;
  external int round();
  external int floor();
  external int ceil();
  external int truncate();
  external double roundToDouble();
  external double floorToDouble();
  external double ceilToDouble();
  external double truncateToDouble();
  external int toInt();
  external double toDouble();
  external String toStringAsFixed(int fractionDigits);
  external String toStringAsExponential([int? fractionDigits]);
  external String toStringAsPrecision(int precision);
  external String toString();

  num clamp(num lowerLimit, num upperLimit) {
    if (lowerLimit.compareTo(upperLimit) > 0) throw ArgumentError.value(lowerLimit);
    if (compareTo(lowerLimit) < 0) return lowerLimit;
    return compareTo(upperLimit) > 0 ? upperLimit : this as num;
  }

  static num? tryParse(String input) => int.tryParse(input) ?? double.tryParse(input);

  static num parse(String input, [num Function(String)? onError]) =>
      tryParse(input) ?? onError?.call(input) ?? (throw FormatException(input, input));
}

abstract class $int extends $num {
  factory $int.fromEnvironment(String name, {int defaultValue = 0}) => _fromEnvironment(defaultValue);

  external int operator &(int other);
  external int operator |(int other);
  external int operator ^(int other);
  external int operator ~();
  external int operator <<(int shiftAmount);
  external int operator >>(int shiftAmount);
  external int operator >>>(int shiftAmount);
  external int modPow(int exponent, int modulus);
  external int modInverse(int modulus);
  external int gcd(int other);
  external int get bitLength;
  external String toRadixString(int radix);
  int operator -();
  external int abs();
  int get sign;

  bool get isEven => this & 1 == 0;
  bool get isOdd => this & 1 == 1;
  int toUnsigned(int width) => this & ((1 << width) - 1);

  int toSigned(int width) {
    final signBit = 1 << (width - 1);
    return (this & (signBit - 1)) - (this & signBit);
  }

  static int? tryParse(String source, {int? radix}) => _parseInt(source, radix);

  static int parse(String source, {int? radix}) =>
      _parseInt(source, radix) ?? (throw FormatException('Invalid radix-${radix ?? 10} number', source));
}

abstract class $double extends $num {
  double operator +(num other);
  double operator -(num other);
  double operator *(num other);
  double operator %(num other);
  double operator -();
  external double remainder(num other);
  external double abs();
  double get sign;

  external static double? tryParse(String source);
  static double parse(String source) => tryParse(source) ?? (throw FormatException('Invalid double', source));
}

external num $pow(num x, num exponent);
external double $sqrt(num x);
external double $sin(num radians);
external double $cos(num radians);
external double $tan(num radians);
external double $asin(num x);
external double $acos(num x);
external double $atan(num x);
external double $atan2(num a, num b);
external double $exp(num x);
external double $log(num x);

T $min<T extends num>(T a, T b) => a.isNaN || (!b.isNaN && a.compareTo(b) <= 0) ? a : b;
T $max<T extends num>(T a, T b) => a.compareTo(b) >= 0 ? a : b;

/// Any sequence is a right one, so this is the simplest that looks random.
class $Random implements Random {
  int _state;

  $Random._(this._state);
  factory $Random([int? seed]) => $Random._(seed ?? 0);

  int _next() {
    _unspecified('random numbers');
    return (_state = _state * 6364136223846793005 + 1442695040888963407) >>> 11;
  }

  int nextInt(int max) => _next() % RangeError.checkValueInInterval(max, 1, 1 << 32, 'max');
  double nextDouble() => _next() / (1 << 53);
  bool nextBool() => nextDouble() < 0.5;
}
