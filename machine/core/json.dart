part of 'library.dart';

external String _quotedForJson(String text);

typedef _Reviver = Object? Function(Object? key, Object? value);

String $jsonEncode(Object? object, {Object? Function(Object?)? toEncodable}) => JsonEncoder(toEncodable).convert(object);
dynamic $jsonDecode(String source, {_Reviver? reviver}) => JsonDecoder(reviver).convert(source);

class $JsonCodec extends $Codec<Object?, String> {
  final _Reviver? _reviver;
  final Object? Function(dynamic)? _toEncodable;

  const $JsonCodec({_Reviver? reviver, Object? Function(dynamic)? toEncodable}) : _reviver = reviver, _toEncodable = toEncodable;
  $JsonCodec.withReviver(dynamic Function(Object?, Object?) reviver) : this(reviver: reviver);

  JsonEncoder get encoder => _toEncodable == null ? const JsonEncoder() : JsonEncoder(_toEncodable);
  JsonDecoder get decoder => _reviver == null ? const JsonDecoder() : JsonDecoder(_reviver);
  String encode(Object? value, {Object? Function(dynamic)? toEncodable}) => JsonEncoder(toEncodable ?? _toEncodable).convert(value);
  dynamic decode(String source, {_Reviver? reviver}) => JsonDecoder(reviver ?? _reviver).convert(source);
}

class $JsonUnsupportedObjectError extends $Error {
  final Object? unsupportedObject, cause;
  final String? _partialResult;

  $JsonUnsupportedObjectError(this.unsupportedObject, {this.cause, String? partialResult}) : _partialResult = partialResult;

  String? get partialResult {
    _unspecified('the partial result of encoding JSON');
    return _partialResult;
  }

  String toString() => _builtInText('Converting an object to JSON failed');
}

class $JsonCyclicError extends $JsonUnsupportedObjectError {
  $JsonCyclicError(super.object);
}

class $JsonEncoder extends $Converter<Object?, String> {
  final String? indent;
  final Object? Function(dynamic)? _toEncodable;

  const $JsonEncoder([this._toEncodable]) : indent = null;
  const $JsonEncoder.withIndent(this.indent, [this._toEncodable]);

  String convert(Object? object) => _text(object, [], '');
  $ChunkedConversionSink<Object?> startChunkedConversion(Sink<String> sink) => _ObjectInput<String>(sink, convert);

  /// The values [around] it are being written, and [margin] is what its lines start with.
  String _text(Object? value, List<Object?> around, String margin) {
    if (around.any((outer) => identical(outer, value))) throw $JsonCyclicError(value);
    if (_direct(value, [...around, value], margin) case final text?) return text;
    final Object? encodable;
    try {
      encodable = _toEncodable == null ? (value as dynamic).toJson() : _toEncodable(value);
    } catch (error) {
      throw $JsonUnsupportedObjectError(value, cause: error);
    }
    return _direct(encodable, [...around, value, encodable], margin) ?? (throw $JsonUnsupportedObjectError(value));
  }

  String? _direct(Object? value, List<Object?> around, String margin) {
    final inner = margin + (indent ?? '');
    String enclosed(String open, List<String> parts, String close) => indent == null || parts.isEmpty
        ? '$open${parts.join(',')}$close'
        : '$open\n$inner${parts.join(',\n$inner')}\n$margin$close';
    switch (value) {
      case null || bool() || num(isFinite: true):
        return '$value';
      case String():
        return _quotedForJson(value);
      case List():
        return enclosed('[', [for (final element in value) _text(element, around, inner)], ']');
      case Map() when value.keys.every((key) => key is String):
        final colon = indent == null ? ':' : ': ';
        return enclosed('{', [for (final entry in value.entries) _quotedForJson(entry.key) + colon + _text(entry.value, around, inner)], '}');
    }
    return null;
  }
}

class $JsonUtf8Encoder extends $Converter<Object?, List<int>> {
  final JsonEncoder _encoder;

  $JsonUtf8Encoder([String? indent, dynamic Function(dynamic)? toEncodable, int? bufferSize]) : _encoder = JsonEncoder.withIndent(indent, toEncodable);

  List<int> convert(Object? object) => utf8.encode(_encoder.convert(object));
  $ChunkedConversionSink<Object?> startChunkedConversion(Sink<List<int>> sink) => _ObjectInput<List<int>>(sink, convert);
}

class $JsonDecoder extends $Converter<String, Object?> {
  final _Reviver? _reviver;

  const $JsonDecoder([this._reviver]);

  dynamic convert(String input) {
    final parser = _JsonParser(input, _reviver), value = parser.member(null);
    return parser.isAtEnd ? value : parser.fail();
  }

  $StringConversionSink startChunkedConversion(Sink<Object?> sink) {
    final linesAtFirst = _linesPrinted();
    return _StringCallbackSink((text) {
      final Object? value;
      try {
        if (_reviver != null) _unspecified('when a conversion in chunks calls a reviver', linesAtFirst);
        value = convert(text);
      } on FormatException {
        _unspecified('when a conversion in chunks notices invalid input', linesAtFirst);
        rethrow;
      }
      sink
        ..add(value)
        ..close();
    });
  }
}

class _JsonParser {
  static const _escapes = {'"': '"', r'\': r'\', '/': '/', 'b': '\b', 'f': '\f', 'n': '\n', 'r': '\r', 't': '\t'};
  static const _digits = '0123456789';

  final String _source;
  final _Reviver? _reviver;
  int _at = 0;

  _JsonParser(this._source, this._reviver);

  bool get isAtEnd => _at == _source.length;
  Never fail() => throw _BuiltInFormatException('Invalid JSON', _source);

  /// Passes over one character, if it is among these.
  bool _takes(String characters) {
    if (isAtEnd || !characters.contains(_source[_at])) return false;
    _at++;
    return true;
  }

  void _expect(String characters) => _takes(characters) || fail();

  void _skipAll(String characters) {
    while (_takes(characters)) {}
  }

  void _skipSpace() => _skipAll(' \t\n\r');

  Object? member(Object? key) {
    _skipSpace();
    final value = _value();
    _skipSpace();
    return _reviver == null ? value : _reviver(key, value);
  }

  Object? _value() {
    if (_takes('"')) return _string();
    if (_takes('[')) {
      final list = <dynamic>[];
      _until(']', () => list.add(member(list.length)));
      return list;
    }
    if (_takes('{')) {
      final map = <String, dynamic>{};
      _until('}', () {
        _skipSpace();
        _expect('"');
        final key = _string();
        _skipSpace();
        _expect(':');
        map[key] = member(key);
      });
      return map;
    }
    for (final constant in const [null, true, false]) {
      if (!_source.startsWith('$constant', _at)) continue;
      _at += '$constant'.length;
      return constant;
    }
    return _number();
  }

  void _until(String close, void Function() readOne) {
    _skipSpace();
    if (_takes(close)) return;
    do {
      readOne();
    } while (_takes(','));
    _expect(close);
  }

  String _string() {
    final text = StringBuffer();
    while (!_takes('"')) {
      if (isAtEnd || _source.codeUnitAt(_at) < 0x20) fail();
      if (!_takes(r'\')) {
        text.write(_source[_at++]);
      } else if (_takes('u')) {
        for (var count = 0; count < 4; count++) {
          _expect('${_digits}abcdefABCDEF');
        }
        text.writeCharCode(int.parse(_source.substring(_at - 4, _at), radix: 16));
      } else {
        text.write(isAtEnd ? fail() : _escapes[_source[_at++]] ?? fail());
      }
    }
    return '$text';
  }

  num _number() {
    void digits() {
      _expect(_digits);
      _skipAll(_digits);
    }

    final start = _at;
    _takes('-');
    if (!_takes('0')) digits();
    final endOfWhole = _at;
    if (_takes('.')) digits();
    if (_takes('eE')) {
      _takes('+-');
      digits();
    }
    final text = _source.substring(start, _at);
    if (_at > endOfWhole) return double.parse(text);
    if (text == '-0') _unspecified('the JSON number -0');
    return int.tryParse(text) ?? double.parse(text);
  }
}
