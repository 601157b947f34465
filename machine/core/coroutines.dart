part of 'library.dart';

/// The body of an `async` function or a generator. Each way to resume it says why it stopped again.
abstract class _Coroutine {
  static const returned = 0, awaitsFuture = 1, awaitsValue = 2, yields = 3, yieldsAll = 4;

  external int resume(Object? value);
  external int resumeThrowing(Object error, StackTrace trace);
  external int resumeReturning();
  external dynamic get value;
  external _Coroutine copy();
}

/// Takes the coroutine on from an `await`, by calling `run` once the awaited value is there.
void _resumeAfterAwait(_Coroutine body, int stop, void Function(int Function()) run) {
  final Object? awaited = body.value;
  if (stop == _Coroutine.awaitsValue) return scheduleMicrotask(() => run(() => body.resume(awaited)));
  _follow(awaited as Future<Object?>, (Object? value) => run(() => body.resume(value)),
      (error, trace) => run(() => body.resumeThrowing(error, trace)));
}

Future<T> _async<T>(_Coroutine body) {
  final result = _Future<T>();
  var hasReturned = false;
  void run(int Function() resume) {
    final int stop;
    try {
      stop = resume();
    } catch (error, trace) {
      // Before the function has returned its future, nobody can be listening for an error.
      return hasReturned ? result._fail(error, trace) : result._failLater(error, trace);
    }
    stop == _Coroutine.returned ? result._succeed(body.value) : _resumeAfterAwait(body, stop, run);
  }

  run(() => body.resume(null));
  hasReturned = true;
  return result;
}

Iterable<T> _syncStar<T>(_Coroutine body) => _SyncStarIterable<T>(body);

class _SyncStarIterable<T> extends $Iterable<T> {
  final _Coroutine _body;

  _SyncStarIterable(this._body);

  Iterator<T> get iterator => _SyncStarIterator<T>(_body.copy());
}

class _SyncStarIterator<T> implements Iterator<T> {
  _Coroutine? _body;
  Iterable<T>? _toDelegate;
  Iterator<T>? _delegate;
  T? _current;

  _SyncStarIterator(this._body);

  T get current => _current as T;

  bool moveNext() {
    final body = _body;
    if (body == null) return false;
    // It stays finished if the body throws or returns.
    _body = _current = null;
    while (true) {
      final stop = _advance(body);
      if (stop == _Coroutine.returned) return false;
      if (stop == _Coroutine.yields) {
        if (_delegate == null) _current = body.value;
        _body = body;
        return true;
      }
      _toDelegate = body.value;
    }
  }

  int _advance(_Coroutine body) {
    try {
      final delegate = _delegate ??= _toDelegate?.iterator;
      if (delegate != null && delegate.moveNext()) {
        _current = delegate.current;
        return _Coroutine.yields;
      }
    } catch (error, trace) {
      _delegate = _toDelegate = null;
      return body.resumeThrowing(error, trace);
    }
    _delegate = _toDelegate = null;
    return body.resume(null);
  }
}

Stream<T> _asyncStar<T>(_Coroutine body) => _AsyncStar<T>(body)._controller.stream;

class _AsyncStar<T> {
  final _Coroutine _body;
  final _controller = StreamController<T>(sync: true);
  _Future<void>? _cancellation;
  bool _isStarted = false, _isAtYield = true, _isScheduled = false, _wasResumed = false, _isFinished = false;

  _AsyncStar(this._body) {
    _controller
      ..onListen = _schedule
      ..onResume = _resume
      ..onCancel = _cancel;
  }

  Future<void>? _cancel() {
    if (_isFinished) return null;
    _cancellation = _Future<void>();
    _schedule();
    return _cancellation;
  }

  /// Once resumed, it goes on to its next `yield` even if it is paused again meanwhile.
  void _resume() {
    _wasResumed = _isAtYield;
    _schedule();
  }

  void _schedule() {
    if (!_isAtYield || _isScheduled) return;
    _isScheduled = true;
    scheduleMicrotask(() {
      _isScheduled = false;
      if (_cancellation == null && _isStarted && _controller.isPaused && !_wasResumed) return;
      final leaves = _cancellation != null && _isStarted;
      _isAtYield = _wasResumed = false;
      _isStarted = true;
      _run(leaves ? _body.resumeReturning : () => _body.resume(null));
    });
  }

  void _run(int Function() resume) {
    final int stop;
    try {
      stop = resume();
    } catch (error, trace) {
      _isFinished = true;
      return _cancellation != null ? _cancellation!._fail(error, trace) : (_controller..addError(error, trace)).close().ignore();
    }
    switch (stop) {
      case _Coroutine.returned:
        _isFinished = true;
        _cancellation != null ? _cancellation!._succeed(null) : _controller.close();
      case _Coroutine.yields || _Coroutine.yieldsAll when _cancellation != null:
        _run(_body.resumeReturning);
      case _Coroutine.yields:
        _controller.add(_body.value);
        _reachYield();
      case _Coroutine.yieldsAll:
        _controller.addStream(_body.value).then((_) => _reachYield());
      default:
        _resumeAfterAwait(_body, stop, _run);
    }
  }

  void _reachYield() {
    _isAtYield = true;
    _schedule();
  }
}

// The front end lowers `await for` to these two.
void _asyncStarMoveNextHelper(Object? stream) {}

abstract class $StreamIterator<T> implements StreamIterator<T> {
  factory $StreamIterator(Stream<T> stream) => _StreamIterator<T>(stream);
}

class _StreamIterator<T> implements $StreamIterator<T> {
  Stream<T>? _stream;
  StreamSubscription<T>? _subscription;
  _Future<bool>? _next;
  T? _current;

  _StreamIterator(this._stream);

  T get current => _current as T;

  Future<bool> moveNext() {
    if (_next != null) throw StateError('Already waiting for next.');
    _current = null;
    final stream = _stream;
    if (stream == null && _subscription == null) return Future.value(false);
    final next = _next = _Future<bool>();
    _stream = null;
    if (stream == null) {
      _subscription!.resume();
    } else {
      _subscription = stream.listen(_onData,
          onError: (Object error, StackTrace trace) => _finish()?._fail(error, trace),
          onDone: () => _finish()?._succeed(false),
          cancelOnError: true);
    }
    return next;
  }

  void _onData(T value) {
    final next = _next;
    _next = null;
    _current = value;
    next?._succeed(true);
    if (_next == null) _subscription?.pause();
  }

  _Future<bool>? _finish() {
    final next = _next;
    _stream = _subscription = _next = _current = null;
    return next;
  }

  Future<dynamic> cancel() {
    final subscription = _subscription;
    _finish()?._completeLater(false);
    return subscription?.cancel() ?? Future<void>.value();
  }
}
