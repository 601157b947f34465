part of 'library.dart';

void $unawaited(Future<void>? future) {}

Function _checkErrorHandler(Function handler) =>
    handler is dynamic Function(Object, StackTrace) || handler is dynamic Function(Object)
        ? handler
        : throw ArgumentError.value(handler, 'onError', 'Must accept an error, or an error and a stack trace');

dynamic _callErrorHandler(Function handler, Object error, StackTrace trace) =>
    handler is dynamic Function(Object, StackTrace) ? handler(error, trace) : handler(error);

abstract class $Future<T> implements Future<T> {
  factory $Future(FutureOr<T> Function() computation) => $Future<T>.delayed(Duration.zero, computation);
  factory $Future.value([FutureOr<T>? value]) => _Future<T>().._completeLater(value as FutureOr<T>);
  factory $Future.syncValue(T value) => _Future<T>().._succeed(value);
  factory $Future.error(Object error, [StackTrace? trace]) => _Future<T>().._failLater(error, trace);

  factory $Future.microtask(FutureOr<T> Function() computation) {
    final result = _Future<T>();
    scheduleMicrotask(() => result._completeWith(computation));
    return result;
  }

  factory $Future.delayed(Duration duration, [FutureOr<T> Function()? computation]) {
    if (computation == null && null is! T) throw ArgumentError.value(null, 'computation', 'The type is not nullable');
    final result = _Future<T>();
    Timer(duration, () => result._completeWith(computation ?? () => null as T));
    return result;
  }

  factory $Future.sync(FutureOr<T> Function() computation) {
    try {
      final value = computation();
      return value is $Future<T> ? value : (_Future<T>().._complete(value));
    } catch (error, trace) {
      return $Future<T>.error(error, trace);
    }
  }

  static Future<List<T>> wait<T>(Iterable<Future<T>> futures, {bool eagerError = false, void Function(T)? cleanUp}) {
    final result = _Future<List<T>>(), values = <(T,)?>[];
    var remaining = 0;
    (Object, StackTrace)? failure;
    void discard((T,)? entry) {
      if (cleanUp != null && entry?.$1 != null) Future.sync(() => cleanUp(entry!.$1));
    }

    void settle() {
      remaining--;
      if (result._isDone) return;
      if (failure case (final error, final trace)) {
        if (eagerError || remaining == 0) result._fail(error, trace);
      } else if (remaining == 0) {
        result._succeed([for (final entry in values) entry!.$1]);
      }
    }

    for (final future in futures) {
      final index = remaining++;
      values.add(null);
      future.then((value) {
        failure == null ? values[index] = (value,) : discard((value,));
        settle();
      }, onError: (Object error, StackTrace trace) {
        if (failure == null) values.forEach(discard);
        failure ??= (error, trace);
        settle();
      });
    }
    return values.isEmpty ? (result.._succeed(<T>[])) : result;
  }

  static Future<T> any<T>(Iterable<Future<T>> futures) {
    final result = _Future<T>();
    for (final future in futures) {
      future.then((value) => result._isDone ? null : result._succeed(value),
          onError: (Object error, StackTrace trace) => result._isDone ? null : result._fail(error, trace));
    }
    return result;
  }

  static Future<void> forEach<T>(Iterable<T> elements, FutureOr<dynamic> Function(T) action) async {
    for (final element in elements) {
      if (action(element) case final Future<Object?> pending) await pending;
    }
  }

  static Future<void> doWhile(FutureOr<bool> Function() action) async {
    while (switch (action()) { final Future<bool> pending => await pending, final bool again => again }) {}
  }

  Future<R> then<R>(FutureOr<R> Function(T) onValue, {Function? onError});
  Future<T> catchError(Function onError, {bool Function(Object)? test});
  Future<T> whenComplete(FutureOr<void> Function() action);
  Stream<T> asStream();
  Future<T> timeout(Duration timeLimit, {FutureOr<T> Function()? onTimeout});
}

/// Listeners run as soon as it completes; one added afterwards runs in a microtask.
class _Future<T> implements $Future<T> {
  final _zone = $Zone._current._forTheLibrary;
  final _listeners = _Buffer<void Function()>();
  bool _isDone = false;
  T? _value;
  Object? _error;
  StackTrace? _trace;

  void _succeed(T value) {
    _value = value;
    _notify();
  }

  void _fail(Object error, StackTrace trace) {
    _error = error;
    _trace = trace;
    if (_listeners.length == 0) _zone.handleUncaughtError(error, trace);
    _notify();
  }

  void _notify() {
    _isDone = true;
    for (var i = 0; i < _listeners.length; i++) {
      _listeners[i]();
    }
  }

  void _complete(FutureOr<T> value) {
    if (value is! Future<T>) return _succeed(value);
    if (identical(value, this)) return _fail(ArgumentError('Cannot complete a future with itself'), StackTrace.current);
    if (value is _Future<T> && value._isDone && value._error == null) return _succeed(value._value as T);
    _follow(value, _succeed, _fail);
  }

  void _completeWith(FutureOr<T> Function() computation) {
    final FutureOr<T> value;
    try {
      value = computation();
    } catch (error, trace) {
      return _fail(error, trace);
    }
    _complete(value);
  }

  void _completeLater(FutureOr<T> value) => value is Future<T> ? _follow(value, _succeed, _fail) : scheduleMicrotask(() => _succeed(value));

  void _failLater(Object error, StackTrace? trace) =>
      scheduleMicrotask(() => _fail(error, trace ?? AsyncError.defaultStackTrace(error)));

  /// An error does not leave the zone that catches it.
  void _listen(void Function(Never) onValue, void Function(Object, StackTrace) onError) {
    final zone = $Zone._current._forTheLibrary;
    void deliver() {
      final error = _error;
      if (error != null && !zone.inSameErrorZone(_zone)) return _zone.handleUncaughtError(error, _trace!);
      zone._enter(() => error == null ? (onValue as dynamic)(_value) : onError(error, _trace!));
    }

    _isDone ? scheduleMicrotask(deliver) : _listeners.add(deliver);
  }

  Future<R> then<R>(FutureOr<R> Function(T) onValue, {Function? onError}) {
    if (onError != null) _checkErrorHandler(onError);
    final result = _Future<R>();
    _listen((T value) => result._completeWith(() => onValue(value)),
        onError == null ? result._fail : (error, trace) => result._completeWith(() => _callErrorHandler(onError, error, trace)));
    return result;
  }

  Future<T> catchError(Function onError, {bool Function(Object)? test}) {
    _checkErrorHandler(onError);
    final result = _Future<T>();
    _listen(result._succeed, (error, trace) => result._completeWith(() {
          if (test != null && !test(error)) Error.throwWithStackTrace(error, trace);
          final recovered = _callErrorHandler(onError, error, trace);
          return recovered is FutureOr<T> ? recovered : throw ArgumentError("The handler must return the future's type", 'onError');
        }));
    return result;
  }

  Future<T> whenComplete(FutureOr<void> Function() action) {
    final result = _Future<T>();
    void finish() => _error == null ? result._succeed(_value as T) : result._fail(_error!, _trace!);
    void act() {
      final Object? pending;
      try {
        pending = action() as dynamic;
      } catch (error, trace) {
        return result._fail(error, trace);
      }
      pending is Future<Object?> ? _follow(pending, (Object? _) => finish(), result._fail) : finish();
    }

    _listen((T _) => act(), (_, __) => act());
    return result;
  }

  Stream<T> asStream() => Stream<T>.fromFuture(this);

  Future<T> timeout(Duration timeLimit, {FutureOr<T> Function()? onTimeout}) {
    final result = _Future<T>();
    final timer = Timer(timeLimit, () => result._completeWith(onTimeout ?? () => throw TimeoutException('Future not completed', timeLimit)));
    void inTime(void Function() finish) {
      if (!timer.isActive) return;
      timer.cancel();
      finish();
    }

    _listen((T value) => inTime(() => result._succeed(value)), (error, trace) => inTime(() => result._fail(error, trace)));
    return result;
  }
}

/// Listens to any future, also one that the program implements.
void _follow(Future<Object?> future, void Function(Never) onValue, void Function(Object, StackTrace) onError) {
  if (future is _Future<Object?>) return future._listen(onValue, onError);
  final zone = $Zone._current._forTheLibrary;
  void inZone(void Function() goOn) =>
      identical(zone, $Zone._current) ? goOn() : _unsupported("a future of the program's own that calls back in another zone");
  try {
    future.then<void>((value) => inZone(() => (onValue as dynamic)(value)),
        onError: (Object error, StackTrace trace) => inZone(() => onError(error, trace)));
  } catch (error, trace) {
    scheduleMicrotask(() => onError(error, trace));
  }
}

extension $FutureExtensions<T> on Future<T> {
  Future<T> onError<E extends Object>(FutureOr<T> Function(E, StackTrace) handleError, {bool Function(E)? test}) =>
      then<T>((value) => value, onError: (Object error, StackTrace trace) =>
          error is E && (test == null || test(error)) ? handleError(error, trace) : Error.throwWithStackTrace(error, trace));

  void ignore() => then<void>((_) {}, onError: (Object _) {});
}

abstract class $Completer<T> implements Completer<T> {
  factory $Completer() => _Completer<T>(false);
  factory $Completer.sync() => _Completer<T>(true);

  Future<T> get future;
  bool get isCompleted;
  void complete([FutureOr<T>? value]);
  void completeError(Object error, [StackTrace? trace]);
}

class _Completer<T> implements $Completer<T> {
  final bool _isSync;
  final _Future<T> future = _Future<T>();
  bool isCompleted = false;

  _Completer(this._isSync);

  void _use() => isCompleted ? throw StateError('Future already completed') : isCompleted = true;

  void complete([FutureOr<T>? value]) {
    final checked = value as FutureOr<T>;
    _use();
    _isSync ? future._complete(checked) : future._completeLater(checked);
  }

  void completeError(Object error, [StackTrace? trace]) {
    _use();
    _isSync ? future._fail(error, trace ?? AsyncError.defaultStackTrace(error)) : future._failLater(error, trace);
  }
}
