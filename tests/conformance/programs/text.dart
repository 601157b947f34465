import 'dart:math';

void main() {
  print([1e21, 1e20, 1e-7, 0.000001, -0.0, 0.1 + 0.2, 5e-324, 1 / 0, 0 / 0]);
  print([2.5.toStringAsFixed(0), 1.005.toStringAsFixed(2), 123.456.toStringAsPrecision(2), 0.0.toStringAsExponential(1)]);
  print([int.tryParse(' -0x1F '), int.tryParse('9223372036854775808'), int.parse('zz', radix: 36), double.tryParse('1e'), num.parse('.5')]);
  print([-7 % 3, -7.remainder(3), -7.5 % 2, 1 << 63, -1 >>> 1, 1e30.toInt(), (-2.5).round(), pow(2, 64), pow(2, -1), max(0.0, -0.0)]);
  const smile = 'a\u{1F600}';
  print([smile.length, smile.runes.toList(), smile[1], smile.split(''), 'a,,b,'.split(','), 'abab'.lastIndexOf('ab')]);
  print(['abc'.replaceAll('', '-'), '7'.padLeft(3, '0'), 'a b'.splitMapJoin(' ', onNonMatch: (s) => '<$s>')]);
  print(StringBuffer('a')..writeAll([1, null], '|')..writeCharCode(0x41));
  print([const Duration(hours: 25, microseconds: 1), -Duration(seconds: 1), Duration.zero is Comparable, FormatException('f') is Exception]);
}
