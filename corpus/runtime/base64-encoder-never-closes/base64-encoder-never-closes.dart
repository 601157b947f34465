// @dart=3.0
import 'dart:convert';

void main() {
  Base64Encoder().startChunkedConversion(StringConversionSink.withCallback((String x) {
    print('here');
  })).close();
}
