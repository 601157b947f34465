// @dart=3.12
import 'dart:convert';

void main() {
  final sink = ByteConversionSink.withCallback(print);
  utf8.encoder.startChunkedConversion(sink).addSlice('a', 0, 1, true);
}
