part of 'library.dart';

final _lane = _Buffer<int>(4, 0);

/// Writes a lane in one format and reads it in another.
num _reread(num value, String written, String read) {
  _writeBytes(_lane, 0, written, value);
  return _readBytes(_lane, 0, read) as num? ?? _unsupported('the bits of a NaN');
}

external double _single(double value);
int _bitsOf(double lane) => _reread(lane, 'f', 'i') as int;
double _withBits(int bits) => _reread(bits, 'i', 'f') as double;

int _signBit(double lane) {
  if (lane.isNaN) _unspecified('the sign of a NaN');
  return lane.isNegative ? 1 : 0;
}

/// The lesser lane, or if not [isLesser] the greater.
double _extreme(double a, double b, bool isLesser) {
  if (!(a < b || a > b || a.compareTo(b) == 0)) _unspecified('which of two unordered lanes is chosen');
  return (a < b) == isLesser ? a : b;
}

double _clamped(double lane, double lower, double upper) {
  if (lower > upper) _unspecified('clamping a lane to an empty range');
  return _extreme(_extreme(lane, upper, true), lower, false);
}

/// A quotient may be approximated, unless it is zero, infinite or NaN.
double _approximate(double result) {
  if (result.isFinite && result != 0) _unspecified('the precision of a reciprocal lane');
  return result;
}

/// The lane of four that two bits of a shuffle's mask choose.
E _chosen<E>(List<E> lanes, int mask, int place) => lanes[RangeError.checkValueInInterval(mask, 0, 255, 'mask') >> 2 * place & 3];

class $Float32x4 {
  final double x, y, z, w;

  $Float32x4._(this.x, this.y, this.z, this.w);
  factory $Float32x4(double x, double y, double z, double w) => $Float32x4._(_single(x), _single(y), _single(z), _single(w));
  factory $Float32x4.splat(double value) => $Float32x4(value, value, value, value);
  factory $Float32x4.zero() => $Float32x4.splat(0);
  factory $Float32x4.fromFloat64x2($Float64x2 xy) => $Float32x4(xy.x, xy.y, 0, 0);
  factory $Float32x4.fromInt32x4Bits($Int32x4 bits) => $Float32x4._(_withBits(bits.x), _withBits(bits.y), _withBits(bits.z), _withBits(bits.w));

  List<double> get _lanes => [x, y, z, w];
  $Float32x4 _map(double Function(double) f) => $Float32x4(f(x), f(y), f(z), f(w));
  $Float32x4 _zip($Float32x4 b, double Function(double, double) f) => $Float32x4(f(x, b.x), f(y, b.y), f(z, b.z), f(w, b.w));
  $Int32x4 _test($Float32x4 b, bool Function(double, double) f) => $Int32x4.bool(f(x, b.x), f(y, b.y), f(z, b.z), f(w, b.w));

  $Float32x4 operator +($Float32x4 other) => _zip(other, (a, b) => a + b);
  $Float32x4 operator -($Float32x4 other) => _zip(other, (a, b) => a - b);
  $Float32x4 operator *($Float32x4 other) => _zip(other, (a, b) => a * b);
  $Float32x4 operator /($Float32x4 other) => _zip(other, (a, b) => a / b);
  $Float32x4 operator -() => _map((a) => -a);
  $Int32x4 lessThan($Float32x4 other) => _test(other, (a, b) => a < b);
  $Int32x4 lessThanOrEqual($Float32x4 other) => _test(other, (a, b) => a <= b);
  $Int32x4 greaterThan($Float32x4 other) => _test(other, (a, b) => a > b);
  $Int32x4 greaterThanOrEqual($Float32x4 other) => _test(other, (a, b) => a >= b);
  $Int32x4 equal($Float32x4 other) => _test(other, (a, b) => a == b);
  $Int32x4 notEqual($Float32x4 other) => _test(other, (a, b) => a != b);
  $Float32x4 min($Float32x4 other) => _zip(other, (a, b) => _extreme(a, b, true));
  $Float32x4 max($Float32x4 other) => _zip(other, (a, b) => _extreme(a, b, false));
  $Float32x4 abs() => _map((a) => a.abs());
  $Float32x4 sqrt() => _map($sqrt);
  $Float32x4 reciprocal() => _map((a) => _approximate(1 / a));
  int get signMask => _signBit(x) | _signBit(y) << 1 | _signBit(z) << 2 | _signBit(w) << 3;
  $Float32x4 withX(double x) => $Float32x4(x, y, z, w);
  $Float32x4 withY(double y) => $Float32x4(x, y, z, w);
  $Float32x4 withZ(double z) => $Float32x4(x, y, z, w);
  $Float32x4 withW(double w) => $Float32x4(x, y, z, w);
  $Float32x4 shuffle(int mask) => shuffleMix(this, mask);

  $Float32x4 shuffleMix($Float32x4 other, int mask) =>
      $Float32x4._(_chosen(_lanes, mask, 0), _chosen(_lanes, mask, 1), _chosen(other._lanes, mask, 2), _chosen(other._lanes, mask, 3));

  $Float32x4 clamp($Float32x4 lowerLimit, $Float32x4 upperLimit) => $Float32x4._(_clamped(x, lowerLimit.x, upperLimit.x),
      _clamped(y, lowerLimit.y, upperLimit.y), _clamped(z, lowerLimit.z, upperLimit.z), _clamped(w, lowerLimit.w, upperLimit.w));

  $Float32x4 scale(double scale) => _map((a) {
        final product = _single(a * _single(scale));
        if (product.compareTo(_single(a * scale)) != 0) _unspecified('whether `scale` rounds its factor');
        return product;
      });

  $Float32x4 reciprocalSqrt() => _map((a) {
        if (a.isNegative) _unspecified('the reciprocal square root of a negative lane');
        return _approximate($sqrt(_single(1 / a)));
      });

  String toString() => _lanesText(_lanes);
}

class $Int32x4 {
  final int x, y, z, w;

  $Int32x4._(this.x, this.y, this.z, this.w);
  factory $Int32x4(int x, int y, int z, int w) => $Int32x4._(x.toSigned(32), y.toSigned(32), z.toSigned(32), w.toSigned(32));
  factory $Int32x4.bool(bool x, bool y, bool z, bool w) => $Int32x4._(_mask(x), _mask(y), _mask(z), _mask(w));
  factory $Int32x4.fromFloat32x4Bits($Float32x4 x) => $Int32x4._(_bitsOf(x.x), _bitsOf(x.y), _bitsOf(x.z), _bitsOf(x.w));

  static int _mask(bool flag) => flag ? -1 : 0;

  static double _selected(int mask, double on, double off) =>
      switch (mask) { -1 => on, 0 => off, _ => _withBits(mask & _bitsOf(on) | ~mask & _bitsOf(off)) };

  List<int> get _lanes => [x, y, z, w];
  $Int32x4 _zip($Int32x4 b, int Function(int, int) f) => $Int32x4(f(x, b.x), f(y, b.y), f(z, b.z), f(w, b.w));

  $Int32x4 operator |($Int32x4 other) => _zip(other, (a, b) => a | b);
  $Int32x4 operator &($Int32x4 other) => _zip(other, (a, b) => a & b);
  $Int32x4 operator ^($Int32x4 other) => _zip(other, (a, b) => a ^ b);
  $Int32x4 operator +($Int32x4 other) => _zip(other, (a, b) => a + b);
  $Int32x4 operator -($Int32x4 other) => _zip(other, (a, b) => a - b);
  int get signMask => x >> 31 & 1 | y >> 31 & 2 | z >> 31 & 4 | w >> 31 & 8;
  bool get flagX => x != 0;
  bool get flagY => y != 0;
  bool get flagZ => z != 0;
  bool get flagW => w != 0;
  $Int32x4 withX(int x) => $Int32x4(x, y, z, w);
  $Int32x4 withY(int y) => $Int32x4(x, y, z, w);
  $Int32x4 withZ(int z) => $Int32x4(x, y, z, w);
  $Int32x4 withW(int w) => $Int32x4(x, y, z, w);
  $Int32x4 withFlagX(bool x) => withX(_mask(x));
  $Int32x4 withFlagY(bool y) => withY(_mask(y));
  $Int32x4 withFlagZ(bool z) => withZ(_mask(z));
  $Int32x4 withFlagW(bool w) => withW(_mask(w));
  $Int32x4 shuffle(int mask) => shuffleMix(this, mask);

  $Int32x4 shuffleMix($Int32x4 other, int mask) =>
      $Int32x4._(_chosen(_lanes, mask, 0), _chosen(_lanes, mask, 1), _chosen(other._lanes, mask, 2), _chosen(other._lanes, mask, 3));

  $Float32x4 select($Float32x4 trueValue, $Float32x4 falseValue) => $Float32x4._(_selected(x, trueValue.x, falseValue.x),
      _selected(y, trueValue.y, falseValue.y), _selected(z, trueValue.z, falseValue.z), _selected(w, trueValue.w, falseValue.w));

  String toString() => _lanesText(_lanes);
}

class $Float64x2 {
  final double x, y;

  $Float64x2._(this.x, this.y);
  factory $Float64x2(double x, double y) => $Float64x2._(x, y);
  factory $Float64x2.splat(double v) => $Float64x2._(v, v);
  factory $Float64x2.zero() => $Float64x2._(0, 0);
  factory $Float64x2.fromFloat32x4($Float32x4 v) => $Float64x2._(v.x, v.y);

  $Float64x2 operator +($Float64x2 other) => $Float64x2._(x + other.x, y + other.y);
  $Float64x2 operator -($Float64x2 other) => $Float64x2._(x - other.x, y - other.y);
  $Float64x2 operator *($Float64x2 other) => $Float64x2._(x * other.x, y * other.y);
  $Float64x2 operator /($Float64x2 other) => $Float64x2._(x / other.x, y / other.y);
  $Float64x2 operator -() => $Float64x2._(-x, -y);
  $Float64x2 scale(double s) => $Float64x2._(x * s, y * s);
  $Float64x2 abs() => $Float64x2._(x.abs(), y.abs());
  $Float64x2 sqrt() => $Float64x2._($sqrt(x), $sqrt(y));
  $Float64x2 min($Float64x2 other) => $Float64x2._(_extreme(x, other.x, true), _extreme(y, other.y, true));
  $Float64x2 max($Float64x2 other) => $Float64x2._(_extreme(x, other.x, false), _extreme(y, other.y, false));
  int get signMask => _signBit(x) | _signBit(y) << 1;
  $Float64x2 withX(double x) => $Float64x2._(x, y);
  $Float64x2 withY(double y) => $Float64x2._(x, y);

  $Float64x2 clamp($Float64x2 lowerLimit, $Float64x2 upperLimit) =>
      $Float64x2._(_clamped(x, lowerLimit.x, upperLimit.x), _clamped(y, lowerLimit.y, upperLimit.y));

  String toString() => _lanesText([x, y]);
}

String _lanesText(List<num> lanes) {
  _unspecified('the text of a SIMD value');
  return '$lanes';
}

/// Each element is 16 bytes, in lanes of the list's format.
abstract class _LaneList<E> extends $TypedDataList<E> {
  _LaneList($ByteBuffer buffer, int offset, int? length, String format) : super._(buffer, offset, length, 16, format);

  T _get<T>(int index, int offset) => buffer._read(_at(index) + offset, _format) as T;

  void _set(int index, List<num> lanes) {
    for (var lane = 0; lane < lanes.length; lane++) {
      _writeBytes(buffer._writable, _at(index) + lane * 16 ~/ lanes.length, _format, lanes[lane]);
    }
  }
}

class $Float32x4List extends _LaneList<$Float32x4> {
  $Float32x4List._($ByteBuffer buffer, int offset, int? length) : super(buffer, offset, length, 'f');
  factory $Float32x4List(int length) => $Float32x4List._($ByteBuffer._(length * 16), 0, null);
  factory $Float32x4List.fromList(List<$Float32x4> elements) => $Float32x4List(elements.length)..setAll(0, elements);
  factory $Float32x4List.view($ByteBuffer buffer, [int offsetInBytes = 0, int? length]) => $Float32x4List._(buffer, offsetInBytes, length);

  factory $Float32x4List.sublistView($TypedData data, [int start = 0, int? end]) {
    final (offset, length) = _part(data, start, end, 16);
    return $Float32x4List._(data.buffer, offset, length);
  }

  $Float32x4List sublist(int start, [int? end]) => $Float32x4List.fromList(super.sublist(start, end));
  $Float32x4List asUnmodifiableView() => $Float32x4List._(buffer._readOnly, offsetInBytes, length);
  $Float32x4 operator [](int index) => $Float32x4._(_get(index, 0), _get(index, 4), _get(index, 8), _get(index, 12));
  void operator []=(int index, $Float32x4 value) => _set(index, value._lanes);
}

class $Int32x4List extends _LaneList<$Int32x4> {
  $Int32x4List._($ByteBuffer buffer, int offset, int? length) : super(buffer, offset, length, 'i');
  factory $Int32x4List(int length) => $Int32x4List._($ByteBuffer._(length * 16), 0, null);
  factory $Int32x4List.fromList(List<$Int32x4> elements) => $Int32x4List(elements.length)..setAll(0, elements);
  factory $Int32x4List.view($ByteBuffer buffer, [int offsetInBytes = 0, int? length]) => $Int32x4List._(buffer, offsetInBytes, length);

  factory $Int32x4List.sublistView($TypedData data, [int start = 0, int? end]) {
    final (offset, length) = _part(data, start, end, 16);
    return $Int32x4List._(data.buffer, offset, length);
  }

  $Int32x4List sublist(int start, [int? end]) => $Int32x4List.fromList(super.sublist(start, end));
  $Int32x4List asUnmodifiableView() => $Int32x4List._(buffer._readOnly, offsetInBytes, length);
  $Int32x4 operator [](int index) => $Int32x4._(_get(index, 0), _get(index, 4), _get(index, 8), _get(index, 12));
  void operator []=(int index, $Int32x4 value) => _set(index, value._lanes);
}

class $Float64x2List extends _LaneList<$Float64x2> {
  $Float64x2List._($ByteBuffer buffer, int offset, int? length) : super(buffer, offset, length, 'd');
  factory $Float64x2List(int length) => $Float64x2List._($ByteBuffer._(length * 16), 0, null);
  factory $Float64x2List.fromList(List<$Float64x2> elements) => $Float64x2List(elements.length)..setAll(0, elements);
  factory $Float64x2List.view($ByteBuffer buffer, [int offsetInBytes = 0, int? length]) => $Float64x2List._(buffer, offsetInBytes, length);

  factory $Float64x2List.sublistView($TypedData data, [int start = 0, int? end]) {
    final (offset, length) = _part(data, start, end, 16);
    return $Float64x2List._(data.buffer, offset, length);
  }

  $Float64x2List sublist(int start, [int? end]) => $Float64x2List.fromList(super.sublist(start, end));
  $Float64x2List asUnmodifiableView() => $Float64x2List._(buffer._readOnly, offsetInBytes, length);
  $Float64x2 operator [](int index) => $Float64x2._(_get(index, 0), _get(index, 8));
  void operator []=(int index, $Float64x2 value) => _set(index, [value.x, value.y]);
}
