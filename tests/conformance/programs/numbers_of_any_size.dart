import 'dart:typed_data';

void attempt(Object? Function() action) {
  try {
    print(action());
  } on ArgumentError {
    print('ArgumentError');
  } on UnsupportedError {
    print('UnsupportedError');
  }
}

void main() {
  final bytes = Uint8List(16);
  final words = Int32List.view(bytes.buffer, 4), data = ByteData.sublistView(words, 1);
  words[0] = 0x180000001;
  data.setFloat32(0, 1.1);
  data.setInt16(4, -2, Endian.little);
  print([bytes, words, data.lengthInBytes, bytes.buffer.asUint64List(), data.getFloat32(0)]);
  print(Uint8ClampedList.fromList([-1, 7, 256]).sublist(1) is Uint8ClampedList);
  print([Uint8ClampedList.fromList([-1, 7, 256]), Float32List.fromList([1e300, double.nan, -0.0])]);
  attempt(() => words[3]);
  attempt(() => data.getInt64(1));
  attempt(() => bytes.buffer.asInt16List(1));
  attempt(() => words..add(1));

  final big = BigInt.parse('-123456789012345678901234567890'), seven = BigInt.from(7.9);
  print([big ~/ seven, big % seven, big.remainder(BigInt.from(11)), big >> 70, ~big, big.toSigned(65), big.bitLength]);
  print([big.toDouble(), big.toInt(), big.isValidInt, seven.pow(30), big.modPow(seven, seven + seven), big.gcd(seven)]);
  print([BigInt.tryParse('0xff'), BigInt.tryParse('z', radix: 36), BigInt.tryParse('12a'), big.toRadixString(36)]);
  attempt(() => big << -1);
  attempt(() => big ~/ BigInt.zero);
}
