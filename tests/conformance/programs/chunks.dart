import 'dart:convert';

void attempt(Object? Function() action) {
  try {
    print(action());
  } on FormatException {
    print('malformed');
  } on ArgumentError {
    print('refused');
  }
}

Stream<List<int>> byByte(List<int> bytes) => Stream.fromIterable(bytes.map((byte) => [byte]));

void main() async {
  attempt(() => ascii.encode('é'));
  attempt(() => latin1.decode([0xe9, 300], allowInvalid: true));
  for (final text in ['', 'QQ==', 'QUI=', '-_-_', 'QQ=', 'Q!==']) {
    attempt(() => base64.decode(text));
  }
  print([base64UrlEncode([255, 254]), base64.normalize('-w'), htmlEscape.convert('<a href="/">\'&'), Encoding.getByName('L1')?.name]);
  print(LineSplitter.split('a\r\nb\r\rc\n').toList());

  final bytes = ByteConversionSink.withCallback(print);
  utf8.encoder.startChunkedConversion(bytes)..add('a\ud83d')..add('\ude00')..addSlice('xyz', 1, 2, false)..close();
  base64.encoder.startChunkedConversion(StringConversionSink.withCallback(print))..add([1])..add([2, 3, 4])..close();
  print(await utf8.decodeStream(byByte(utf8.encode('\ufeffé\ufeff€'))).then((text) => text.codeUnits));
  print(await byByte(utf8.encode('a\r\nb\n\nc')).transform(utf8.decoder).transform(const LineSplitter()).toList());
  print(await byByte(utf8.encode('{"a": [1]}')).transform(utf8.decoder).transform(json.decoder).single);
}
