part of 'library.dart';

abstract class $ChunkedConversionSink<T> implements Sink<T> {}

class _SimpleCallbackSink<T> extends $ChunkedConversionSink<T> {
  final void Function(List<T>) _callback;
  final _chunks = <T>[];

  _SimpleCallbackSink(this._callback);

  void add(T chunk) => _chunks.add(chunk);
  void close() => _callback(_chunks);
}

abstract mixin class $ByteConversionSink implements $ChunkedConversionSink<List<int>> {
  const $ByteConversionSink();

  factory $ByteConversionSink.withCallback(void Function(List<int>) callback) => _ByteCallbackSink(callback);

  void addSlice(List<int> chunk, int start, int end, bool isLast) {
    add(chunk.sublist(start, end));
    if (isLast) close();
  }
}

class _ByteAdapterSink extends $ByteConversionSink {
  final Sink<List<int>> _sink;

  _ByteAdapterSink(this._sink);

  void add(List<int> chunk) => _sink.add(chunk);
  void close() => _sink.close();
}

class _ByteCallbackSink extends $ByteConversionSink {
  final void Function(List<int>) _callback;
  final _bytes = $BytesBuilder();

  _ByteCallbackSink(this._callback);

  void add(List<int> chunk) => _bytes.add(chunk);
  void close() => _callback(_bytes.toBytes() as List<int>);
}

abstract mixin class $StringConversionSink implements $ChunkedConversionSink<String> {
  const $StringConversionSink();

  factory $StringConversionSink.withCallback(void Function(String) callback) => _StringCallbackSink(callback);

  void addSlice(String chunk, int start, int end, bool isLast);
  void add(String str) => addSlice(str, 0, str.length, false);
  $ByteConversionSink asUtf8Sink(bool allowMalformed) => $Utf8Decoder(allowMalformed: allowMalformed).startChunkedConversion(this);

  $ClosableStringSink asStringSink() {
    final written = StringBuffer();
    _unspecified('when a string sink passes on what is written to it');
    return _ClosableStringSink(written, () => addSlice('$written', 0, written.length, true));
  }
}

/// A slice is a chunk like any other.
abstract class _WholeStringSink extends $StringConversionSink {
  void add(String str);

  void addSlice(String chunk, int start, int end, bool isLast) {
    add(chunk.substring(start, end));
    if (isLast) close();
  }
}

class _StringAdapterSink extends _WholeStringSink {
  final Sink<String> _sink;

  _StringAdapterSink(this._sink);

  void add(String str) => _sink.add(str);
  void close() => _sink.close();
}

class _StringCallbackSink extends _WholeStringSink {
  final void Function(String) _callback;
  final _text = StringBuffer();

  _StringCallbackSink(this._callback);

  void add(String str) => _text.write(str);
  void close() => _callback('$_text');
}

class _StringSinkConversionSink<S extends StringSink> extends _WholeStringSink {
  final S _sink;

  _StringSinkConversionSink(this._sink);

  void add(String str) => _unlessItPrints('what a string sink is asked to write', () => _sink.write(str));
  void close() {}
}

abstract class $ClosableStringSink implements StringSink {}

class _ClosableStringSink implements $ClosableStringSink {
  final StringSink _sink;
  final void Function() _onClose;

  _ClosableStringSink(this._sink, this._onClose);

  void write(Object? object) => _sink.write(object);
  void writeln([Object? object = '']) => _sink.writeln(object);
  void writeCharCode(int charCode) => _sink.writeCharCode(charCode);
  void writeAll(Iterable<dynamic> objects, [String separator = '']) => _sink.writeAll(objects, separator);
  void close() => _onClose();
}

/// A conversion in chunks, from bytes or code units to bytes or text.
///
/// It converts what it can at once. But a converter may hold its output back and cut it anywhere, so the other choice
/// is to do that. Only a short input that is both first and last is sure to give one chunk.
class _Chunks<T extends Object> {
  final Sink<T> _sink;
  final T Function(List<int>) _convert;

  /// How many of the units that are waiting can be converted without the next ones.
  final int Function(List<int>) _ready;
  final _waiting = <int>[];
  final _linesAtFirst = _linesPrinted();
  final _isHeldBack = _choosesOtherwise('where a converter cuts its output into chunks');
  var _isFirst = true, _isClosed = false;

  static const _short = 64;

  _Chunks(this._sink, this._convert, [int Function(List<int>)? ready]) : _ready = ready ?? ((units) => units.length);

  T _converted(int count) {
    final units = _waiting.sublist(0, count);
    _waiting.removeRange(0, count);
    try {
      return _convert(units);
    } catch (_) {
      _unspecified('when a conversion in chunks notices invalid input', _linesAtFirst);
      rethrow;
    }
  }

  void _checkOpen() {
    if (_isClosed) _unspecified('what a converter does once its sink is closed');
  }

  void add(List<int> units) {
    _checkOpen();
    _isFirst = false;
    _waiting.addAll(units);
    final count = _isHeldBack ? 0 : _ready(_waiting);
    if (count > 0) _sink.add(_converted(count));
  }

  void addSlice(List<int> units, bool isLast) {
    final isOneChunk = _isFirst && units.isNotEmpty && units.length < _short && _ready(units) == units.length;
    add(units);
    if (isLast) close(isOneChunk);
  }

  void close([bool isOneChunk = false]) {
    _checkOpen();
    _isClosed = true;
    if (_isHeldBack) return _deliverOtherwise(_sink, _converted(_waiting.length), isOneChunk);
    if (_waiting.isNotEmpty) _sink.add(_converted(_waiting.length));
    _sink.close();
  }
}

/// In other chunks than the machine's own, and through `addSlice` if the sink has that.
void _deliverOtherwise<T extends Object>(Sink<T> sink, T whole, bool isOneChunk) {
  final int length = (whole as dynamic).length;
  T part(int start, int end) => (whole is String ? whole.substring(start, end) : (whole as List<int>).sublist(start, end)) as T;
  final cut = isOneChunk ? 0 : length ~/ 2;
  if (!isOneChunk) sink.add(part(0, cut));
  if (sink is $StringConversionSink || sink is $ByteConversionSink) return (sink as dynamic).addSlice(whole, cut, length, true);
  sink
    ..add(part(cut, length))
    ..close();
}

class _TextInput extends $StringConversionSink {
  final _Chunks _chunks;

  _TextInput(this._chunks);

  void addSlice(String chunk, int start, int end, bool isLast) => _chunks.addSlice(chunk.substring(start, end).codeUnits, isLast);
  void close() => _chunks.close();
}

class _ByteInput extends $ByteConversionSink {
  final _Chunks _chunks;

  _ByteInput(this._chunks);

  void add(List<int> chunk) => _chunks.add(chunk);
  void addSlice(List<int> chunk, int start, int end, bool isLast) => _chunks.addSlice(chunk.sublist(start, end), isLast);
  void close() => _chunks.close();
}

/// Takes one object, and passes its whole conversion on.
class _ObjectInput<T extends Object> extends $ChunkedConversionSink<Object?> {
  final Sink<T> _sink;
  final T Function(Object?) _convert;
  var _isUsed = false;

  _ObjectInput(this._sink, this._convert);

  void add(Object? object) {
    if (_isUsed) _throwStateError('Only one object can be added');
    _isUsed = true;
    _unspecified('where an encoder of JSON cuts its output, and when it closes its sink');
    _sink
      ..add(_convert(object))
      ..close();
  }

  void close() {}
}

/// What a stream feeds, so that a converter can transform it.
class _ConverterInput<S> implements EventSink<S> {
  final Sink<S> _input;
  final EventSink<Object?> _output;

  _ConverterInput(this._input, this._output);

  void add(S event) => _input.add(event);
  void addError(Object error, [StackTrace? stackTrace]) => _output.addError(error, stackTrace);
  void close() => _input.close();
}
