part of 'library.dart';

// The rules and the primitives throw through these.
Never _throwTypeError(String message) => throw _TypeError(message);
Never _throwLateError(String message) => throw $LateError(message);
Never _throwAssertionError(Object? message) => throw _AssertionError(message);
Never _throwRangeError(String message) => throw _BuiltInRangeError(_unspecifiedText(message));
Never _throwArgumentError(String message) => throw ArgumentError(_unspecifiedText(message));
Never _throwUnsupportedError(String message) => throw _UnsupportedError(message);
Never _throwException(String message) => throw Exception(message);
Never _throwStateError(String message) => throw StateError(message);
Never _throwDivisionByZero(String _) => throw $IntegerDivisionByZeroException();
Never _throwNotConnected(String name) => throw _NoSuchMethodError(Symbol(name));
Never _throwNotLoaded(String prefix) => throw _NotLoadedError(prefix);

Never _noElement() => throw StateError('No element');
Never _tooMany() => throw StateError('Too many elements');
Never _tooFew() => throw StateError('Too few elements');

String _builtInText(String text) {
  _unspecified('the text of a built-in error');
  return text;
}

/// The message of an error that the library made, rather than the program.
Object _unspecifiedText(String text) => _BuiltInMessage(text);

class _BuiltInMessage {
  final String _text;

  _BuiltInMessage(this._text);

  String toString() => _builtInText(_text);
}

/// Whether it is a built-in error, and then its public type, or else its text.
(bool, String) _describeUncaught(Object exception) {
  final type = switch (exception) {
    RangeError() => 'RangeError',
    ArgumentError() => 'ArgumentError',
    AssertionError() => 'AssertionError',
    ConcurrentModificationError() => 'ConcurrentModificationError',
    FormatException() => 'FormatException',
    NoSuchMethodError() => 'NoSuchMethodError',
    OutOfMemoryError() => 'OutOfMemoryError',
    StackOverflowError() => 'StackOverflowError',
    StateError() => 'StateError',
    TypeError() => 'TypeError',
    UnsupportedError() => 'UnsupportedError',
    $LateError() => 'Error',
    _ => null,
  };
  if (type != null) return (true, type);
  try {
    return (false, '$exception');
  } catch (_) {
    return (false, '(toString threw)');
  }
}

class $Error implements Error {
  StackTrace? _stackTrace;

  StackTrace? get stackTrace => _stackTrace;

  external static Never throwWithStackTrace(Object error, StackTrace stackTrace);

  static String safeToString(Object? object) => switch (object) {
        null || num() || bool() => '$object',
        String() => _builtInText('"$object"'),
        _ => "Instance of '${object.runtimeType}'",
      };
}

class $AssertionError extends $Error implements AssertionError {
  final Object? message;

  $AssertionError([this.message]);

  String toString() => _builtInText(message == null ? 'Assertion failed' : 'Assertion failed: $message');
}

class _AssertionError extends $AssertionError {
  _AssertionError(super.message);
}

class $TypeError extends $Error implements TypeError {}

class _TypeError extends $TypeError {
  final String _message;

  _TypeError(this._message);

  String toString() => _builtInText(_message);
}

class $LateError extends $Error {
  final String _message;

  $LateError(this._message);

  String toString() => _builtInText('LateInitializationError: $_message.');
}

class $ReachabilityError extends $Error {
  $ReachabilityError([String? message]);
}

class _NotLoadedError extends $Error implements $NoSuchMethodError {
  final String _prefix;

  _NotLoadedError(this._prefix);

  String toString() => _builtInText('Deferred library $_prefix was not loaded.');
}

class $ArgumentError extends $Error implements ArgumentError {
  final dynamic message;
  final String? name;
  final dynamic invalidValue;
  final bool _hasValue;

  $ArgumentError([this.message, this.name]) : invalidValue = null, _hasValue = false;
  $ArgumentError.value(this.invalidValue, [this.name, this.message]) : _hasValue = true;
  $ArgumentError.notNull([String? name]) : this('Must not be null', name);

  static T checkNotNull<T>(T? argument, [String? name]) => argument ?? (throw ArgumentError.notNull(name));

  String get _title => _hasValue ? 'Invalid argument' : 'Invalid argument(s)';

  String toString() {
    final text = '$_title${name == null ? '' : ' ($name)'}${message == null ? '' : ': $message'}';
    return _hasValue ? _builtInText('$text: ${Error.safeToString(invalidValue)}') : text;
  }
}

class $RangeError extends $ArgumentError implements RangeError {
  final num? start, end;

  $RangeError(super.message) : start = null, end = null;

  $RangeError.value(num value, [String? name, String? message])
      : start = null, end = null, super.value(value, name, message ?? 'Value not in range');

  $RangeError.range(num value, int? minValue, int? maxValue, [String? name, String? message])
      : start = minValue, end = maxValue, super.value(value, name, message ?? 'Invalid value');

  num? get invalidValue => super.invalidValue;
  String get _title => 'RangeError';

  static int checkValueInInterval(int value, int minValue, int maxValue, [String? name, String? message]) =>
      value < minValue || value > maxValue ? throw RangeError.range(value, minValue, maxValue, name, message) : value;

  static int checkNotNegative(int value, [String? name, String? message]) =>
      value < 0 ? throw RangeError.range(value, 0, null, name ?? 'index', message) : value;

  static int checkValidIndex(int index, dynamic indexable, [String? name, int? length, String? message]) =>
      IndexError.check(index, length ?? indexable.length, indexable: indexable, name: name ?? 'index', message: message);

  static int checkValidRange(int start, int? end, int length, [String? startName, String? endName, String? message]) {
    checkValueInInterval(start, 0, length, startName ?? 'start', message);
    return checkValueInInterval(end ?? length, start, length, endName ?? 'end', message);
  }
}

/// A primitive's. Which argument it names, and with what range, is the implementation's choice.
class _BuiltInRangeError extends $RangeError {
  _BuiltInRangeError(super.message);

  String? get name => _detail;
  num? get invalidValue => _detail;
  num? get start => _detail;
  num? get end => _detail;
  String toString() => '$_title: $message';

  Null get _detail {
    _unspecified('the details of a built-in error');
    return null;
  }
}

class $IndexError extends $ArgumentError implements IndexError, RangeError {
  final Object? indexable;
  final int length;

  $IndexError(int invalidValue, dynamic indexable, [String? name, String? message, int? length])
      : this.withLength(invalidValue, length ?? indexable.length, indexable: indexable, name: name, message: message);

  $IndexError.withLength(int invalidValue, this.length, {this.indexable, String? name, String? message})
      : super.value(invalidValue, name, message ?? 'Index out of range');

  static int check(int index, int length, {Object? indexable, String? name, String? message}) => index < 0 || index >= length
      ? throw IndexError.withLength(index, length, indexable: indexable, name: name ?? 'index', message: message)
      : index;

  int get invalidValue => super.invalidValue;
  int get start => 0;
  int get end => length - 1;
  String get _title => 'RangeError';
}

abstract class $NoSuchMethodError extends $Error implements NoSuchMethodError {
  factory $NoSuchMethodError.withInvocation(Object? receiver, Invocation invocation) =>
      _NoSuchMethodError(invocation.memberName, receiver == null);
  factory $NoSuchMethodError._withInvocation(Object? receiver, Invocation invocation) = $NoSuchMethodError.withInvocation;
}

class _NoSuchMethodError extends $Error implements $NoSuchMethodError {
  final Symbol _member;
  final bool _isOnNull;

  _NoSuchMethodError(this._member, [this._isOnNull = false]);

  String toString() => _builtInText("NoSuchMethodError: no member '${_symbolName(_member)}' takes these arguments");
}

class $UnsupportedError extends $Error implements UnsupportedError {
  final String? message;

  $UnsupportedError(String this.message);

  String toString() => 'Unsupported operation: $message';
}

class _UnsupportedError extends $UnsupportedError {
  _UnsupportedError(super.message);

  String? get message => _builtInText(super.message!);
}

class $UnimplementedError extends $Error implements UnimplementedError, UnsupportedError {
  final String? message;

  $UnimplementedError([this.message]);

  String toString() => message == null ? 'UnimplementedError' : 'UnimplementedError: $message';
}

class $StateError extends $Error implements StateError {
  final String message;

  $StateError(this.message);

  String toString() => 'Bad state: $message';
}

class _BuiltInModificationError extends $ConcurrentModificationError {
  Object? get modifiedObject {
    _unspecified('which object a built-in error says was modified');
    return null;
  }
}

class $ConcurrentModificationError extends $Error implements ConcurrentModificationError {
  final Object? modifiedObject;

  $ConcurrentModificationError([this.modifiedObject]);

  String toString() => _builtInText('Concurrent modification during iteration.');
}

class $OutOfMemoryError implements Error {
  const $OutOfMemoryError();

  StackTrace? get stackTrace => null;
  String toString() => 'Out of Memory';
}

class $StackOverflowError implements Error {
  const $StackOverflowError();

  StackTrace? get stackTrace => null;
  String toString() => 'Stack Overflow';
}

abstract class $Exception {
  factory $Exception([dynamic message]) => _Exception(message);
}

class _Exception implements $Exception {
  final dynamic message;

  _Exception([this.message]);

  String toString() => message == null ? 'Exception' : 'Exception: $message';
}

class $FormatException implements FormatException, Exception {
  final String message;
  final dynamic source;
  final int? offset;

  const $FormatException([this.message = '', this.source, this.offset]);

  String toString() {
    final text = message.isEmpty ? 'FormatException' : 'FormatException: $message';
    return source == null && offset == null ? text : _builtInText('$text\n$source');
  }
}

class $IntegerDivisionByZeroException implements Exception, UnsupportedError {
  const $IntegerDivisionByZeroException();

  String? get message => _builtInText('Division resulted in non-finite value');
  StackTrace? get stackTrace => null;
  String toString() => 'IntegerDivisionByZeroException';
}

class $TimeoutException implements TimeoutException, Exception {
  final String? message;
  final Duration? duration;

  $TimeoutException(this.message, [this.duration]);

  String toString() => 'TimeoutException${duration == null ? '' : ' after $duration'}${message == null ? '' : ': $message'}';
}

class $AsyncError implements Error {
  final Object error;
  final StackTrace stackTrace;

  $AsyncError(this.error, StackTrace? stackTrace) : stackTrace = stackTrace ?? defaultStackTrace(error);

  static StackTrace defaultStackTrace(Object error) => (error is Error ? error.stackTrace : null) ?? StackTrace.empty;

  String toString() => '$error';
}

class _BuiltInFormatException extends $FormatException {
  _BuiltInFormatException(super.message, super.source);

  String get message => _builtInText(super.message);

  int? get offset {
    _unspecified('the offset of a built-in error');
    return null;
  }
}
