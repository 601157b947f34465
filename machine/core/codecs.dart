part of 'library.dart';

external _Buffer<int> _encodeUtf8(String text);

/// Null if it is malformed, unless it [replaces] what is.
external String? _decodeUtf8(_Buffer<int> units, bool replaces);

abstract mixin class $Codec<S, T> implements Codec<S, T> {
  const $Codec();

  T encode(S input) => encoder.convert(input);
  S decode(T encoded) => decoder.convert(encoded);
  Codec<S, R> fuse<R>(Codec<T, R> other) => _PairCodec<S, R>(encoder.fuse(other.encoder), other.decoder.fuse(decoder));
  Codec<T, S> get inverted => _PairCodec<T, S>(decoder, encoder);
}

class _PairCodec<S, T> extends $Codec<S, T> {
  final Converter<S, T> encoder;
  final Converter<T, S> decoder;

  _PairCodec(this.encoder, this.decoder);
}

abstract mixin class $Converter<S, T> implements Converter<S, T>, StreamTransformerBase<S, T> {
  const $Converter();

  static Converter<TS, TT> castFrom<SS, ST, TS, TT>(Converter<SS, ST> source) => _CastConverter<SS, ST, TS, TT>(source);

  Converter<S, TT> fuse<TT>(Converter<T, TT> other) => _FusedConverter<S, T, TT>(this, other);
  Converter<RS, RT> cast<RS, RT>() => castFrom<S, T, RS, RT>(this);
  Stream<T> bind(Stream<S> stream) => _throughSink<S, T>(stream, (sink) => _ConverterInput<S>(startChunkedConversion(sink), sink));

  Sink<S> startChunkedConversion(Sink<T> sink) {
    _unspecified('what a converter does that has no conversion in chunks');
    _throwUnsupportedError('No conversion in chunks');
  }
}

class _FusedConverter<S, M, T> extends $Converter<S, T> {
  final Converter<S, M> _first;
  final Converter<M, T> _second;

  _FusedConverter(this._first, this._second);

  T convert(S input) => _second.convert(_first.convert(input));
  Sink<S> startChunkedConversion(Sink<T> sink) => _first.startChunkedConversion(_second.startChunkedConversion(sink));
}

class _CastConverter<SS, ST, S, T> extends $Converter<S, T> {
  final Converter<SS, ST> _source;

  _CastConverter(this._source);

  T convert(S input) => _source.convert(input as SS) as T;
  Stream<T> bind(Stream<S> stream) => _source.bind(stream.cast<SS>()).cast<T>();
}

abstract class $Encoding extends $Codec<String, List<int>> implements Encoding {
  const $Encoding();

  /// The names and aliases that IANA has registered.
  static const _names = {
    utf8: 'utf-8 csutf8',
    latin1: 'iso_8859-1:1987 iso-ir-100 iso_8859-1 iso-8859-1 latin1 l1 ibm819 cp819 csisolatin1',
    ascii: 'iso-ir-6 ansi_x3.4-1968 ansi_x3.4-1986 iso_646.irv:1991 iso646-us us-ascii us ibm367 cp367 csascii ascii',
  };

  static Encoding? getByName(String? name) => _names.keys.where((encoding) => _names[encoding]!.split(' ').contains(name?.toLowerCase())).firstOrNull;

  Future<String> decodeStream(Stream<List<int>> byteStream) => decoder.bind(byteStream).join();
}

class $Utf8Codec extends $Encoding {
  final bool _allowMalformed;

  const $Utf8Codec({bool allowMalformed = false}) : _allowMalformed = allowMalformed;

  String get name => 'utf-8';
  Utf8Encoder get encoder => const Utf8Encoder();
  Utf8Decoder get decoder => _allowMalformed ? const Utf8Decoder(allowMalformed: true) : const Utf8Decoder();
  Uint8List encode(String string) => encoder.convert(string);
  String decode(List<int> codeUnits, {bool? allowMalformed}) => Utf8Decoder(allowMalformed: allowMalformed ?? _allowMalformed).convert(codeUnits);
}

class $Utf8Encoder extends $Converter<String, List<int>> {
  const $Utf8Encoder();

  Uint8List convert(String string, [int start = 0, int? end]) {
    final bytes = _encodeUtf8(string.substring(start, end));
    return Uint8List.fromList([for (var index = 0; index < bytes.length; index++) bytes[index]]);
  }

  /// The first half of a surrogate pair waits for the second.
  $StringConversionSink startChunkedConversion(Sink<List<int>> sink) => _TextInput(_Chunks<List<int>>(sink,
      (units) => convert(String.fromCharCodes(units)), (units) => units.length - (units.isNotEmpty && units.last & 0xFC00 == 0xD800 ? 1 : 0)));
}

class $Utf8Decoder extends $Converter<List<int>, String> {
  final bool _allowMalformed;

  const $Utf8Decoder({bool allowMalformed = false}) : _allowMalformed = allowMalformed;

  String convert(List<int> codeUnits, [int start = 0, int? end]) {
    final units = _buffer(codeUnits.sublist(start, end));
    if (_decodeUtf8(units, false) case final text?) return text;
    if (!_allowMalformed) throw _BuiltInFormatException('Invalid UTF-8', codeUnits);
    _unspecified('how many characters replace malformed UTF-8');
    return _decodeUtf8(units, true)!;
  }

  /// How many bytes come before a last character that is not complete.
  static int _complete(List<int> bytes) {
    final lead = bytes.lastIndexWhere((byte) => byte & 0xC0 != 0x80);
    if (lead < 0 || bytes[lead] < 0xC0) return bytes.length;
    return bytes.length - lead < (bytes[lead] < 0xE0 ? 2 : bytes[lead] < 0xF0 ? 3 : 4) ? lead : bytes.length;
  }

  $ByteConversionSink startChunkedConversion(Sink<String> sink) {
    // Only the first chunk loses a byte order mark, so each later one is given a mark to lose.
    var mark = const <int>[];
    return _ByteInput(_Chunks<String>(sink, (bytes) => (convert([...mark, ...bytes]), mark = const [0xEF, 0xBB, 0xBF]).$1, _complete));
  }
}
