part of 'library.dart';

// The front end evaluates a constant with the platform's own fields, so each class here has the same ones.

class $AsciiCodec extends $Encoding {
  final bool _allowInvalid;

  const $AsciiCodec({bool allowInvalid = false}) : _allowInvalid = allowInvalid;

  String get name => 'us-ascii';
  AsciiEncoder get encoder => const AsciiEncoder();
  AsciiDecoder get decoder => _allowInvalid ? const AsciiDecoder(allowInvalid: true) : const AsciiDecoder();
  Uint8List encode(String source) => encoder.convert(source);
  String decode(List<int> bytes, {bool? allowInvalid}) => AsciiDecoder(allowInvalid: allowInvalid ?? _allowInvalid).convert(bytes);
}

class $Latin1Codec extends $Encoding {
  final bool _allowInvalid;

  const $Latin1Codec({bool allowInvalid = false}) : _allowInvalid = allowInvalid;

  String get name => 'iso-8859-1';
  Latin1Encoder get encoder => const Latin1Encoder();
  Latin1Decoder get decoder => _allowInvalid ? const Latin1Decoder(allowInvalid: true) : const Latin1Decoder();
  Uint8List encode(String source) => encoder.convert(source);
  String decode(List<int> bytes, {bool? allowInvalid}) => Latin1Decoder(allowInvalid: allowInvalid ?? _allowInvalid).convert(bytes);
}

class _UnicodeSubsetEncoder extends $Converter<String, List<int>> {
  final int _subsetMask;

  const _UnicodeSubsetEncoder(this._subsetMask);

  Uint8List _encode(List<int> units) {
    if (units.any((unit) => unit > _subsetMask)) _throwArgumentError('The string has a character that the encoding lacks');
    return Uint8List.fromList(units);
  }

  Uint8List convert(String string, [int start = 0, int? end]) => _encode(string.substring(start, end).codeUnits);
  $StringConversionSink startChunkedConversion(Sink<List<int>> sink) => _TextInput(_Chunks<List<int>>(sink, _encode));
}

abstract class _UnicodeSubsetDecoder extends $Converter<List<int>, String> {
  final bool _allowInvalid;
  final int _subsetMask;

  const _UnicodeSubsetDecoder(this._allowInvalid, this._subsetMask);

  String convert(List<int> bytes, [int start = 0, int? end]) => String.fromCharCodes([
        for (final byte in bytes.sublist(start, end))
          0 <= byte && byte <= _subsetMask ? byte : _allowInvalid ? 0xFFFD : throw _BuiltInFormatException('Invalid byte', bytes),
      ]);

  $ByteConversionSink startChunkedConversion(Sink<String> sink) {
    if (_allowInvalid) _unspecified('whether a replacement character is a chunk by itself');
    return _ByteInput(_Chunks<String>(sink, convert));
  }
}

class $AsciiEncoder extends _UnicodeSubsetEncoder {
  const $AsciiEncoder() : super(0x7F);
}

class $Latin1Encoder extends _UnicodeSubsetEncoder {
  const $Latin1Encoder() : super(0xFF);
}

class $AsciiDecoder extends _UnicodeSubsetDecoder {
  const $AsciiDecoder({bool allowInvalid = false}) : super(allowInvalid, 0x7F);
}

class $Latin1Decoder extends _UnicodeSubsetDecoder {
  const $Latin1Decoder({bool allowInvalid = false}) : super(allowInvalid, 0xFF);
}

const _base64Digits = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789';

String $base64Encode(List<int> bytes) => const Base64Encoder().convert(bytes);
String $base64UrlEncode(List<int> bytes) => const Base64Encoder.urlSafe().convert(bytes);
Uint8List $base64Decode(String source) => const Base64Decoder().convert(source);

class $Base64Codec extends $Codec<List<int>, String> {
  final Base64Encoder _encoder;

  const $Base64Codec() : _encoder = const Base64Encoder();
  const $Base64Codec.urlSafe() : _encoder = const Base64Encoder.urlSafe();

  Base64Encoder get encoder => _encoder;
  Base64Decoder get decoder => const Base64Decoder();
  Uint8List decode(String encoded) => decoder.convert(encoded);

  String normalize(String source, [int start = 0, int? end]) {
    end = RangeError.checkValidRange(start, end, source.length);
    final text = source
        .substring(start, end)
        .replaceAllMapped(RegExp('%[0-9a-fA-F]{2}'), (escape) => String.fromCharCode(int.parse(escape[0]!.substring(1), radix: 16)))
        .replaceAll('-', '+')
        .replaceAll('_', '/');
    final padded = text.contains('=') ? text : text.padRight((text.length + 3) ~/ 4 * 4, '=');
    if (!RegExp(r'^[A-Za-z0-9+/]*={0,2}$').hasMatch(padded) || padded.length % 4 != 0) throw _BuiltInFormatException('Invalid base64', source);
    return source.replaceRange(start, end, padded);
  }
}

class $Base64Encoder extends $Converter<List<int>, String> {
  final bool _urlSafe;

  const $Base64Encoder() : _urlSafe = false;
  const $Base64Encoder.urlSafe() : _urlSafe = true;

  String convert(List<int> input) {
    if (input.any((byte) => byte < 0 || byte > 255)) _throwArgumentError('An element is not a byte');
    final digits = _base64Digits + (_urlSafe ? '-_' : '+/'), text = StringBuffer();
    for (var at = 0; at < input.length; at += 3) {
      final group = input.skip(at).take(3).toList(), bits = group.fold(0, (bits, byte) => bits << 8 | byte) << 8 * (3 - group.length);
      for (var place = 0; place < 4; place++) {
        text.write(place <= group.length ? digits[bits >> 18 - 6 * place & 63] : '=');
      }
    }
    return '$text';
  }

  $ByteConversionSink startChunkedConversion(Sink<String> sink) => _ByteInput(_Chunks<String>(sink, convert, (bytes) => bytes.length ~/ 3 * 3));
}

class $Base64Decoder extends $Converter<String, List<int>> {
  const $Base64Decoder();

  Uint8List convert(String input, [int start = 0, int? end]) {
    Never fail() => throw _BuiltInFormatException('Invalid base64', input);
    var text = input.substring(start, end).replaceAll('-', '+').replaceAll('_', '/');
    if (text.contains('%')) {
      _unspecified('whether base64 may have escaped padding');
      text = text.replaceAll('%3D', '=').replaceAll('%3d', '=');
    }
    if (text.length % 4 != 0) fail();
    final bytes = <int>[], padding = text.endsWith('==') ? 2 : text.endsWith('=') ? 1 : 0;
    var (bits, count) = (0, 0);
    for (var at = 0; at < text.length - padding; at++) {
      final digit = '$_base64Digits+/'.indexOf(text[at]);
      (bits, count) = (bits << 6 | (digit < 0 ? fail() : digit), count + 6);
      if (count < 8) continue;
      bytes.add(bits >> (count -= 8));
      bits &= (1 << count) - 1;
    }
    if (bits != 0) {
      // RFC 4648 lets a decoder accept these.
      _unspecified('whether the bits before the padding of base64 must be zero');
      fail();
    }
    return Uint8List.fromList(bytes);
  }

  /// Padding waits for the end, since nothing may follow it.
  $StringConversionSink startChunkedConversion(Sink<List<int>> sink) => _TextInput(_Chunks<List<int>>(sink,
      (units) => convert(String.fromCharCodes(units)), (units) => units.takeWhile((unit) => unit != 0x3D && unit != 0x25).length ~/ 4 * 4));
}

class $HtmlEscapeMode {
  final String _name;
  final bool escapeLtGt, escapeQuot, escapeApos, escapeSlash;

  const $HtmlEscapeMode({String name = 'custom', this.escapeLtGt = false, this.escapeQuot = false, this.escapeApos = false, this.escapeSlash = false})
      : _name = name;

  String toString() => _name;
}

class $HtmlEscape extends $Converter<String, String> {
  final HtmlEscapeMode mode;

  const $HtmlEscape([this.mode = HtmlEscapeMode.unknown]);

  String convert(String text) => text.split('').map((character) => switch (character) {
        '&' => '&amp;',
        '<' when mode.escapeLtGt => '&lt;',
        '>' when mode.escapeLtGt => '&gt;',
        '"' when mode.escapeQuot => '&quot;',
        "'" when mode.escapeApos => '&#39;',
        '/' when mode.escapeSlash => '&#47;',
        _ => character,
      }).join();

  $StringConversionSink startChunkedConversion(Sink<String> sink) => _TextInput(_Chunks<String>(sink, (units) => convert(String.fromCharCodes(units))));
}

class $LineSplitter extends $StreamTransformerBase<String, String> {
  const $LineSplitter();

  static Iterable<String> split(String lines, [int start = 0, int? end]) => const $LineSplitter().convert(lines.substring(start, end)).map((line) => line);

  List<String> convert(String data) {
    final lines = data.replaceAll('\r\n', '\n').replaceAll('\r', '\n').split('\n');
    return lines.last.isEmpty ? (lines..removeLast()) : lines;
  }

  $StringConversionSink startChunkedConversion(Sink<String> sink) => _LineInput(sink);
  Stream<String> bind(Stream<String> stream) => Stream.eventTransformed(stream, (sink) => _ConverterInput<String>(_LineInput(sink), sink));
}

class _LineInput extends _WholeStringSink {
  final Sink<String> _sink;
  var _line = '';
  var _isAfterReturn = false;

  _LineInput(this._sink);

  void add(String str) {
    for (final character in str.split('')) {
      if (character != '\r' && character != '\n') {
        _line += character;
      } else if (character == '\r' || !_isAfterReturn) {
        _sink.add(_line);
        _line = '';
      }
      _isAfterReturn = character == '\r';
    }
  }

  void close() {
    if (_line.isNotEmpty) _sink.add(_line);
    _sink.close();
  }
}
