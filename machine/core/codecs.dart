part of 'library.dart';

external _Buffer<int> _encodeUtf8(String text);

/// Null if it is malformed, unless it [replaces] what is.
external String? _decodeUtf8(_Buffer<int> units, bool replaces);

Never _chunked() => _unsupported('conversion in chunks');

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

  Converter<S, TT> fuse<TT>(Converter<T, TT> other) => _FunctionConverter<S, TT>((input) => other.convert(convert(input)));
  Converter<RS, RT> cast<RS, RT>() => _FunctionConverter<RS, RT>((input) => convert(input as S) as RT);
  Sink<S> startChunkedConversion(Sink<T> sink) => _chunked();
  Stream<T> bind(Stream<S> stream) => _chunked();
}

class _FunctionConverter<S, T> extends $Converter<S, T> {
  final T Function(S) _convert;

  _FunctionConverter(this._convert);

  T convert(S input) => _convert(input);
}

abstract class $Encoding extends $Codec<String, List<int>> implements Encoding {
  const $Encoding();

  Future<String> decodeStream(Stream<List<int>> byteStream) => _chunked();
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
}
