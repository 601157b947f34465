part of 'library.dart';

/// `format` is that of Python's `struct`. Writing keeps the low bits of an integer, and rounds a double.
external Object? _readBytes(_Buffer<int> bytes, int at, String format);
external void _writeBytes(_Buffer<int> bytes, int at, String format, num value);

/// Every platform of Dart's is little-endian.
class $Endian {
  final bool _littleEndian;

  const $Endian._(this._littleEndian);

  static $Endian get host => Endian.little as $Endian;
  static $Endian get little => Endian.little as $Endian;
  static $Endian get big => Endian.big as $Endian;
}

class $ByteBuffer {
  final _Buffer<int> _bytes;
  final bool _isReadOnly;

  $ByteBuffer._(int length) : _bytes = _Buffer(length, 0), _isReadOnly = false;
  $ByteBuffer._readOnlyOf(this._bytes) : _isReadOnly = true;

  $ByteBuffer get _readOnly => $ByteBuffer._readOnlyOf(_bytes);
  _Buffer<int> get _writable => _isReadOnly ? _unmodifiable() : _bytes;
  int get lengthInBytes => _bytes.length;

  num _read(int at, String format) {
    final value = _readBytes(_bytes, at, format);
    if (value == null) _unsupported('the bits of a NaN');
    return value as num;
  }

  $Int8List asInt8List([int offsetInBytes = 0, int? length]) => $Int8List._(this, offsetInBytes, length);
  $Uint8List asUint8List([int offsetInBytes = 0, int? length]) => $Uint8List._(this, offsetInBytes, length);
  $Uint8ClampedList asUint8ClampedList([int offsetInBytes = 0, int? length]) => $Uint8ClampedList._(this, offsetInBytes, length);
  $Int16List asInt16List([int offsetInBytes = 0, int? length]) => $Int16List._(this, offsetInBytes, length);
  $Uint16List asUint16List([int offsetInBytes = 0, int? length]) => $Uint16List._(this, offsetInBytes, length);
  $Int32List asInt32List([int offsetInBytes = 0, int? length]) => $Int32List._(this, offsetInBytes, length);
  $Uint32List asUint32List([int offsetInBytes = 0, int? length]) => $Uint32List._(this, offsetInBytes, length);
  $Int64List asInt64List([int offsetInBytes = 0, int? length]) => $Int64List._(this, offsetInBytes, length);
  $Uint64List asUint64List([int offsetInBytes = 0, int? length]) => $Uint64List._(this, offsetInBytes, length);
  $Float32List asFloat32List([int offsetInBytes = 0, int? length]) => $Float32List._(this, offsetInBytes, length);
  $Float64List asFloat64List([int offsetInBytes = 0, int? length]) => $Float64List._(this, offsetInBytes, length);
  $ByteData asByteData([int offsetInBytes = 0, int? length]) => $ByteData._(this, offsetInBytes, length);
  $Int32x4List asInt32x4List([int offsetInBytes = 0, int? length]) => $Int32x4List._(this, offsetInBytes, length);
  $Float32x4List asFloat32x4List([int offsetInBytes = 0, int? length]) => $Float32x4List._(this, offsetInBytes, length);
  $Float64x2List asFloat64x2List([int offsetInBytes = 0, int? length]) => $Float64x2List._(this, offsetInBytes, length);

  /// How many elements of this size a view has.
  int _fitting(int offset, int? length, int size) {
    RangeError.checkValueInInterval(offset, 0, lengthInBytes, 'offsetInBytes');
    if (offset % size != 0) _throwRangeError('the offset is no multiple of the element size');
    final most = (lengthInBytes - offset) ~/ size;
    return RangeError.checkValueInInterval(length ?? most, 0, most, 'length');
  }
}

abstract class $TypedData {
  $ByteBuffer get buffer;
  int get offsetInBytes;
  int get lengthInBytes;
  int get elementSizeInBytes;
}

/// The offset in its buffer, and the length in elements of `size`, of a part of `data`.
(int, int) _part($TypedData data, int start, int? end, int size) {
  final unit = data.elementSizeInBytes;
  final bytes = (RangeError.checkValidRange(start, end, data.lengthInBytes ~/ unit) - start) * unit;
  if (bytes % size != 0) _throwArgumentError('the length is no multiple of the element size');
  return (data.offsetInBytes + start * unit, bytes ~/ size);
}

abstract class $TypedDataList<E> extends $List<E> implements $TypedData {
  final $ByteBuffer buffer;
  final int offsetInBytes, elementSizeInBytes, length;
  final String _format;

  $TypedDataList._(this.buffer, this.offsetInBytes, int? length, this.elementSizeInBytes, this._format)
      : length = buffer._fitting(offsetInBytes, length, elementSizeInBytes),
        super._();

  int get lengthInBytes => length * elementSizeInBytes;
  int _at(int index) => offsetInBytes + elementSizeInBytes * RangeError.checkValueInInterval(index, 0, length - 1, 'index');
  E operator [](int index) => buffer._read(_at(index), _format) as E;
  void operator []=(int index, E value) => _writeBytes(buffer._writable, _at(index), _format, value as num);
  set length(int newLength) => _checkGrowable();
  void _checkGrowable() => _throwUnsupportedError('Cannot change the length of a fixed-length list');
  void _checkMutable() => buffer._writable;
}

class $Int8List extends $TypedDataList<int> {
  $Int8List._($ByteBuffer buffer, int offset, int? length) : super._(buffer, offset, length, 1, 'b');
  factory $Int8List(int length) => $Int8List._($ByteBuffer._(length), 0, null);
  factory $Int8List.fromList(List<int> elements) => $Int8List(elements.length)..setAll(0, elements);
  factory $Int8List.view($ByteBuffer buffer, [int offsetInBytes = 0, int? length]) => $Int8List._(buffer, offsetInBytes, length);

  factory $Int8List.sublistView($TypedData data, [int start = 0, int? end]) {
    final (offset, length) = _part(data, start, end, 1);
    return $Int8List._(data.buffer, offset, length);
  }

  $Int8List sublist(int start, [int? end]) => $Int8List.fromList(super.sublist(start, end));
  $Int8List asUnmodifiableView() => $Int8List._(buffer._readOnly, offsetInBytes, length);
}

class $Uint8List extends $TypedDataList<int> {
  $Uint8List._($ByteBuffer buffer, int offset, int? length) : super._(buffer, offset, length, 1, 'B');
  factory $Uint8List(int length) => $Uint8List._($ByteBuffer._(length), 0, null);
  factory $Uint8List.fromList(List<int> elements) => $Uint8List(elements.length)..setAll(0, elements);
  factory $Uint8List.view($ByteBuffer buffer, [int offsetInBytes = 0, int? length]) => $Uint8List._(buffer, offsetInBytes, length);

  factory $Uint8List.sublistView($TypedData data, [int start = 0, int? end]) {
    final (offset, length) = _part(data, start, end, 1);
    return $Uint8List._(data.buffer, offset, length);
  }

  $Uint8List sublist(int start, [int? end]) => $Uint8List.fromList(super.sublist(start, end));
  $Uint8List asUnmodifiableView() => $Uint8List._(buffer._readOnly, offsetInBytes, length);
}

class $Uint8ClampedList extends $TypedDataList<int> {
  $Uint8ClampedList._($ByteBuffer buffer, int offset, int? length) : super._(buffer, offset, length, 1, 'B');
  factory $Uint8ClampedList(int length) => $Uint8ClampedList._($ByteBuffer._(length), 0, null);
  factory $Uint8ClampedList.fromList(List<int> elements) => $Uint8ClampedList(elements.length)..setAll(0, elements);
  factory $Uint8ClampedList.view($ByteBuffer buffer, [int offsetInBytes = 0, int? length]) => $Uint8ClampedList._(buffer, offsetInBytes, length);

  factory $Uint8ClampedList.sublistView($TypedData data, [int start = 0, int? end]) {
    final (offset, length) = _part(data, start, end, 1);
    return $Uint8ClampedList._(data.buffer, offset, length);
  }

  $Uint8ClampedList sublist(int start, [int? end]) => $Uint8ClampedList.fromList(super.sublist(start, end));
  $Uint8ClampedList asUnmodifiableView() => $Uint8ClampedList._(buffer._readOnly, offsetInBytes, length);
  void operator []=(int index, int value) => super[index] = value.clamp(0, 255);
}

class $Int16List extends $TypedDataList<int> {
  $Int16List._($ByteBuffer buffer, int offset, int? length) : super._(buffer, offset, length, 2, 'h');
  factory $Int16List(int length) => $Int16List._($ByteBuffer._(length * 2), 0, null);
  factory $Int16List.fromList(List<int> elements) => $Int16List(elements.length)..setAll(0, elements);
  factory $Int16List.view($ByteBuffer buffer, [int offsetInBytes = 0, int? length]) => $Int16List._(buffer, offsetInBytes, length);

  factory $Int16List.sublistView($TypedData data, [int start = 0, int? end]) {
    final (offset, length) = _part(data, start, end, 2);
    return $Int16List._(data.buffer, offset, length);
  }

  $Int16List sublist(int start, [int? end]) => $Int16List.fromList(super.sublist(start, end));
  $Int16List asUnmodifiableView() => $Int16List._(buffer._readOnly, offsetInBytes, length);
}

class $Uint16List extends $TypedDataList<int> {
  $Uint16List._($ByteBuffer buffer, int offset, int? length) : super._(buffer, offset, length, 2, 'H');
  factory $Uint16List(int length) => $Uint16List._($ByteBuffer._(length * 2), 0, null);
  factory $Uint16List.fromList(List<int> elements) => $Uint16List(elements.length)..setAll(0, elements);
  factory $Uint16List.view($ByteBuffer buffer, [int offsetInBytes = 0, int? length]) => $Uint16List._(buffer, offsetInBytes, length);

  factory $Uint16List.sublistView($TypedData data, [int start = 0, int? end]) {
    final (offset, length) = _part(data, start, end, 2);
    return $Uint16List._(data.buffer, offset, length);
  }

  $Uint16List sublist(int start, [int? end]) => $Uint16List.fromList(super.sublist(start, end));
  $Uint16List asUnmodifiableView() => $Uint16List._(buffer._readOnly, offsetInBytes, length);
}

class $Int32List extends $TypedDataList<int> {
  $Int32List._($ByteBuffer buffer, int offset, int? length) : super._(buffer, offset, length, 4, 'i');
  factory $Int32List(int length) => $Int32List._($ByteBuffer._(length * 4), 0, null);
  factory $Int32List.fromList(List<int> elements) => $Int32List(elements.length)..setAll(0, elements);
  factory $Int32List.view($ByteBuffer buffer, [int offsetInBytes = 0, int? length]) => $Int32List._(buffer, offsetInBytes, length);

  factory $Int32List.sublistView($TypedData data, [int start = 0, int? end]) {
    final (offset, length) = _part(data, start, end, 4);
    return $Int32List._(data.buffer, offset, length);
  }

  $Int32List sublist(int start, [int? end]) => $Int32List.fromList(super.sublist(start, end));
  $Int32List asUnmodifiableView() => $Int32List._(buffer._readOnly, offsetInBytes, length);
}

class $Uint32List extends $TypedDataList<int> {
  $Uint32List._($ByteBuffer buffer, int offset, int? length) : super._(buffer, offset, length, 4, 'I');
  factory $Uint32List(int length) => $Uint32List._($ByteBuffer._(length * 4), 0, null);
  factory $Uint32List.fromList(List<int> elements) => $Uint32List(elements.length)..setAll(0, elements);
  factory $Uint32List.view($ByteBuffer buffer, [int offsetInBytes = 0, int? length]) => $Uint32List._(buffer, offsetInBytes, length);

  factory $Uint32List.sublistView($TypedData data, [int start = 0, int? end]) {
    final (offset, length) = _part(data, start, end, 4);
    return $Uint32List._(data.buffer, offset, length);
  }

  $Uint32List sublist(int start, [int? end]) => $Uint32List.fromList(super.sublist(start, end));
  $Uint32List asUnmodifiableView() => $Uint32List._(buffer._readOnly, offsetInBytes, length);
}

class $Int64List extends $TypedDataList<int> {
  $Int64List._($ByteBuffer buffer, int offset, int? length) : super._(buffer, offset, length, 8, 'q');
  factory $Int64List(int length) => $Int64List._($ByteBuffer._(length * 8), 0, null);
  factory $Int64List.fromList(List<int> elements) => $Int64List(elements.length)..setAll(0, elements);
  factory $Int64List.view($ByteBuffer buffer, [int offsetInBytes = 0, int? length]) => $Int64List._(buffer, offsetInBytes, length);

  factory $Int64List.sublistView($TypedData data, [int start = 0, int? end]) {
    final (offset, length) = _part(data, start, end, 8);
    return $Int64List._(data.buffer, offset, length);
  }

  $Int64List sublist(int start, [int? end]) => $Int64List.fromList(super.sublist(start, end));
  $Int64List asUnmodifiableView() => $Int64List._(buffer._readOnly, offsetInBytes, length);
}

class $Uint64List extends $TypedDataList<int> {
  $Uint64List._($ByteBuffer buffer, int offset, int? length) : super._(buffer, offset, length, 8, 'q');
  factory $Uint64List(int length) => $Uint64List._($ByteBuffer._(length * 8), 0, null);
  factory $Uint64List.fromList(List<int> elements) => $Uint64List(elements.length)..setAll(0, elements);
  factory $Uint64List.view($ByteBuffer buffer, [int offsetInBytes = 0, int? length]) => $Uint64List._(buffer, offsetInBytes, length);

  factory $Uint64List.sublistView($TypedData data, [int start = 0, int? end]) {
    final (offset, length) = _part(data, start, end, 8);
    return $Uint64List._(data.buffer, offset, length);
  }

  $Uint64List sublist(int start, [int? end]) => $Uint64List.fromList(super.sublist(start, end));
  $Uint64List asUnmodifiableView() => $Uint64List._(buffer._readOnly, offsetInBytes, length);
}

class $Float32List extends $TypedDataList<double> {
  $Float32List._($ByteBuffer buffer, int offset, int? length) : super._(buffer, offset, length, 4, 'f');
  factory $Float32List(int length) => $Float32List._($ByteBuffer._(length * 4), 0, null);
  factory $Float32List.fromList(List<double> elements) => $Float32List(elements.length)..setAll(0, elements);
  factory $Float32List.view($ByteBuffer buffer, [int offsetInBytes = 0, int? length]) => $Float32List._(buffer, offsetInBytes, length);

  factory $Float32List.sublistView($TypedData data, [int start = 0, int? end]) {
    final (offset, length) = _part(data, start, end, 4);
    return $Float32List._(data.buffer, offset, length);
  }

  $Float32List sublist(int start, [int? end]) => $Float32List.fromList(super.sublist(start, end));
  $Float32List asUnmodifiableView() => $Float32List._(buffer._readOnly, offsetInBytes, length);
}

class $Float64List extends $TypedDataList<double> {
  $Float64List._($ByteBuffer buffer, int offset, int? length) : super._(buffer, offset, length, 8, 'd');
  factory $Float64List(int length) => $Float64List._($ByteBuffer._(length * 8), 0, null);
  factory $Float64List.fromList(List<double> elements) => $Float64List(elements.length)..setAll(0, elements);
  factory $Float64List.view($ByteBuffer buffer, [int offsetInBytes = 0, int? length]) => $Float64List._(buffer, offsetInBytes, length);

  factory $Float64List.sublistView($TypedData data, [int start = 0, int? end]) {
    final (offset, length) = _part(data, start, end, 8);
    return $Float64List._(data.buffer, offset, length);
  }

  $Float64List sublist(int start, [int? end]) => $Float64List.fromList(super.sublist(start, end));
  $Float64List asUnmodifiableView() => $Float64List._(buffer._readOnly, offsetInBytes, length);
}

class $ByteData implements $TypedData {
  final $ByteBuffer buffer;
  final int offsetInBytes, lengthInBytes;

  $ByteData._(this.buffer, this.offsetInBytes, int? length) : lengthInBytes = buffer._fitting(offsetInBytes, length, 1);
  factory $ByteData(int length) => $ByteData._($ByteBuffer._(length), 0, null);
  factory $ByteData.view($ByteBuffer buffer, [int offsetInBytes = 0, int? length]) => $ByteData._(buffer, offsetInBytes, length);

  factory $ByteData.sublistView($TypedData data, [int start = 0, int? end]) {
    final (offset, length) = _part(data, start, end, 1);
    return $ByteData._(data.buffer, offset, length);
  }

  int get elementSizeInBytes => 1;
  $ByteData asUnmodifiableView() => $ByteData._(buffer._readOnly, offsetInBytes, lengthInBytes);
  int _at(int offset, int size) => offsetInBytes + RangeError.checkValueInInterval(offset, 0, lengthInBytes - size, 'byteOffset');
  String _ordered(String format, Endian endian) => identical(endian, Endian.little) ? format : '>$format';
  num _get(int offset, int size, String format, Endian endian) => buffer._read(_at(offset, size), _ordered(format, endian));

  void _set(int offset, int size, String format, Endian endian, num value) =>
      _writeBytes(buffer._writable, _at(offset, size), _ordered(format, endian), value);

  int getInt8(int byteOffset) => _get(byteOffset, 1, 'b', Endian.big) as int;
  void setInt8(int byteOffset, int value) => _set(byteOffset, 1, 'b', Endian.big, value);
  int getUint8(int byteOffset) => _get(byteOffset, 1, 'B', Endian.big) as int;
  void setUint8(int byteOffset, int value) => _set(byteOffset, 1, 'B', Endian.big, value);
  int getInt16(int byteOffset, [Endian endian = Endian.big]) => _get(byteOffset, 2, 'h', endian) as int;
  void setInt16(int byteOffset, int value, [Endian endian = Endian.big]) => _set(byteOffset, 2, 'h', endian, value);
  int getUint16(int byteOffset, [Endian endian = Endian.big]) => _get(byteOffset, 2, 'H', endian) as int;
  void setUint16(int byteOffset, int value, [Endian endian = Endian.big]) => _set(byteOffset, 2, 'H', endian, value);
  int getInt32(int byteOffset, [Endian endian = Endian.big]) => _get(byteOffset, 4, 'i', endian) as int;
  void setInt32(int byteOffset, int value, [Endian endian = Endian.big]) => _set(byteOffset, 4, 'i', endian, value);
  int getUint32(int byteOffset, [Endian endian = Endian.big]) => _get(byteOffset, 4, 'I', endian) as int;
  void setUint32(int byteOffset, int value, [Endian endian = Endian.big]) => _set(byteOffset, 4, 'I', endian, value);
  int getInt64(int byteOffset, [Endian endian = Endian.big]) => _get(byteOffset, 8, 'q', endian) as int;
  void setInt64(int byteOffset, int value, [Endian endian = Endian.big]) => _set(byteOffset, 8, 'q', endian, value);
  int getUint64(int byteOffset, [Endian endian = Endian.big]) => _get(byteOffset, 8, 'q', endian) as int;
  void setUint64(int byteOffset, int value, [Endian endian = Endian.big]) => _set(byteOffset, 8, 'q', endian, value);
  double getFloat32(int byteOffset, [Endian endian = Endian.big]) => _get(byteOffset, 4, 'f', endian) as double;
  void setFloat32(int byteOffset, double value, [Endian endian = Endian.big]) => _set(byteOffset, 4, 'f', endian, value);
  double getFloat64(int byteOffset, [Endian endian = Endian.big]) => _get(byteOffset, 8, 'd', endian) as double;
  void setFloat64(int byteOffset, double value, [Endian endian = Endian.big]) => _set(byteOffset, 8, 'd', endian, value);
}

class $BytesBuilder {
  final _bytes = <int>[];
  final bool _copies;

  $BytesBuilder._(this._copies);
  factory $BytesBuilder({bool copy = true}) => $BytesBuilder._(copy);

  int get length => _bytes.length;
  bool get isEmpty => _bytes.isEmpty;
  bool get isNotEmpty => _bytes.isNotEmpty;
  void addByte(int byte) => _bytes.add(byte);
  void clear() => _bytes.clear();
  $Uint8List toBytes() => $Uint8List.fromList(_bytes);

  $Uint8List takeBytes() {
    final bytes = toBytes();
    clear();
    return bytes;
  }

  void add(List<int> bytes) {
    if (!_copies && bytes is $Uint8List) _unspecified('when a builder that does not copy reads a list');
    _bytes.addAll(bytes);
  }
}
