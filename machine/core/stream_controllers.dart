part of 'library.dart';

abstract class $StreamSubscription<T> {
  void pause([Future<void>? resumeSignal]);
  void resume();
  Future<void> cancel();
}

abstract class $EventSink<T> implements Sink<T> {
  void addError(Object error, [StackTrace? stackTrace]);
}

abstract class $StreamConsumer<S> {}

abstract class $StreamSink<S> implements EventSink<S>, StreamConsumer<S> {}

/// Queues events while it is paused or busy, and delivers queued ones a microtask apart.
class _Subscription<T> implements StreamSubscription<T> {
  final _zone = $Zone._current._forTheLibrary;
  final _queue = _Buffer<void Function()>();
  final bool _cancelOnError;
  void Function()? _whenPaused, _whenResumed;
  FutureOr<void> Function()? _whenCancelled;
  void Function(T)? _onData;
  Function? _onError;
  void Function()? _onDone;
  Future<void>? _cancellation;
  int _pauses = 0;
  bool _isBusy = false, _isScheduled = false, _isSourcePaused = false, _isCancelled = false;

  _Subscription(this._cancelOnError);

  bool get isPaused => _pauses > 0;
  void onData(void Function(T)? handleData) => _onData = handleData;
  void onError(Function? handleError) => _onError = handleError == null ? null : _checkErrorHandler(handleError);
  void onDone(void Function()? handleDone) => _onDone = handleDone;

  void pause([Future<void>? resumeSignal]) {
    if (_isCancelled) return;
    _pauses++;
    resumeSignal?.whenComplete(resume);
    _settle();
  }

  void resume() {
    if (_isCancelled || _pauses == 0) return;
    _pauses--;
    _settle();
  }

  Future<void> cancel() {
    if (!_isCancelled) {
      _isCancelled = true;
      try {
        if (_whenCancelled?.call() case final Future<void> cleanup) _cancellation = cleanup;
      } catch (error, trace) {
        _cancellation = Future.error(error, trace);
      }
    }
    return _cancellation ?? (_Future<void>().._succeed(null));
  }

  Future<E> asFuture<E>([E? futureValue]) {
    final value = futureValue is E ? futureValue : throw ArgumentError.notNull('futureValue'), result = _Future<E>();
    _onDone = () => result._succeed(value);
    _onError = (Object error, StackTrace trace) => _cancelThen(() => result._fail(error, trace));
    return result;
  }

  /// Pauses, resumes and cancels [source] along with this.
  void _follow(StreamSubscription<Object?> source) => this
    .._whenPaused = source.pause
    .._whenResumed = source.resume
    .._whenCancelled = source.cancel;

  void _cancelThen(void Function() action) {
    cancel();
    _cancellation == null ? action() : _cancellation!.whenComplete(() => _zone._enterGuarded(action));
  }

  void _add(T value, bool isSync) => _send(() => _onData?.call(value), isSync);
  void _close(bool isSync) => _send(() => _cancelThen(() => _onDone?.call()), isSync);

  void _addError(Object error, StackTrace trace, bool isSync) {
    void report() => _onError == null ? _zone.handleUncaughtError(error, trace) : _callErrorHandler(_onError!, error, trace);
    _send(_cancelOnError ? () => _cancelThen(report) : report, isSync);
  }

  void _send(void Function() event, bool isSync) {
    if (_isCancelled) return;
    if (isSync && !_isBusy && !isPaused && _queue.length == 0) return _exclusively(event);
    _queue.add(event);
    _settle();
  }

  void _exclusively(void Function() action) {
    _isBusy = true;
    _zone._enterGuarded(action);
    _isBusy = false;
    _settle();
  }

  /// Tells the source to pause or resume, and schedules the next queued event, as the state asks.
  void _settle() {
    if (_isBusy || _isCancelled) return;
    if (!isPaused && _queue.length > 0 && !_isScheduled) {
      _isScheduled = true;
      scheduleMicrotask(() {
        _isScheduled = false;
        if (!_isCancelled && !isPaused) _exclusively(_takeFirst(_queue));
      });
    }
    if (_isSourcePaused ? !isPaused && _queue.length == 0 : isPaused) {
      _isSourcePaused = !_isSourcePaused;
      _exclusively(() => (_isSourcePaused ? _whenPaused : _whenResumed)?.call());
    }
  }
}

/// A stream that is defined by what it does with each new subscription.
class _Source<T> extends $Stream<T> {
  final void Function(_Subscription<T>) _start;
  final bool isBroadcast;

  _Source(this._start, {this.isBroadcast = false});

  StreamSubscription<T> listen(void Function(T)? onData, {Function? onError, void Function()? onDone, bool? cancelOnError}) {
    final subscription = _Subscription<T>(cancelOnError ?? false)
      ..onData(onData)
      ..onError(onError)
      ..onDone(onDone);
    _start(subscription);
    return subscription;
  }
}

abstract class $StreamController<T> implements StreamController<T>, StreamSink<T> {
  factory $StreamController(
          {void Function()? onListen, void Function()? onPause, void Function()? onResume, FutureOr<void> Function()? onCancel, bool sync = false}) =>
      _Controller<T>.of(sync, false, onListen, onCancel)
        ..onPause = onPause
        ..onResume = onResume;

  factory $StreamController.broadcast({void Function()? onListen, void Function()? onCancel, bool sync = false}) =>
      _Controller<T>.of(sync, true, onListen, onCancel);
}

abstract class $SynchronousStreamController<T> implements $StreamController<T> {}

class _Controller<T> implements $StreamController<T> {
  final bool _isSync, _isBroadcast;
  final _subscriptions = <_Subscription<T>>[];
  final _done = _Future<void>();

  /// What a single-subscription stream got before it had its listener.
  List<void Function(_Subscription<T>, bool)>? _early;
  StreamSubscription<T>? _piped;
  _Future<void>? _piping;
  void Function()? onListen, onPause, onResume;
  FutureOr<void> Function()? onCancel;
  bool isClosed = false;

  _Controller(this._isSync, this._isBroadcast, this.onListen, this.onCancel) : _early = _isBroadcast ? null : [];

  factory _Controller.of(bool isSync, bool isBroadcast, void Function()? onListen, FutureOr<void> Function()? onCancel) =>
      isSync ? _SyncController<T>(isBroadcast, onListen, onCancel) : _Controller<T>(false, isBroadcast, onListen, onCancel);

  late final Stream<T> stream = _Source<T>(_subscribe, isBroadcast: _isBroadcast);
  StreamSink<T> get sink => this;
  Future<dynamic> get done => _done;
  bool get _sendsAtOnce => _isSync;
  bool get hasListener => _subscriptions.isNotEmpty;
  bool get isPaused => !_isBroadcast && (_early != null || _subscriptions.any((s) => s.isPaused || s._isSourcePaused));

  void _subscribe(_Subscription<T> subscription) {
    final early = _early;
    if (!_isBroadcast && early == null) throw StateError('Stream has already been listened to.');
    if (_isBroadcast && isClosed) return subscription._close(false);
    _early = null;
    _subscriptions.add(subscription);
    subscription._whenCancelled = () => _unsubscribe(subscription);
    if (!_isBroadcast) {
      subscription._whenPaused = () => (this.._piped?.pause()).onPause?.call();
      subscription._whenResumed = () => (this.._piped?.resume()).onResume?.call();
    }
    early?.forEach((event) => event(subscription, false));
    if (early != null) _piped?.resume();
    if (_subscriptions.length == 1) subscription._exclusively(() => onListen?.call());
  }

  FutureOr<void> _unsubscribe(_Subscription<T> subscription) {
    _subscriptions.remove(subscription);
    if (hasListener) return null;
    if (isClosed || !_isBroadcast) _done._completeLater(null);
    final unpiped = _isBroadcast ? null : _piped?.cancel();
    if (unpiped != null) _endPiping();
    final Object? cleanup = onCancel?.call() as dynamic;
    if (cleanup is! Future<void>) return unpiped;
    return _isBroadcast ? null : unpiped?.whenComplete(() => cleanup) ?? cleanup;
  }

  void _dispatch(void Function(_Subscription<T>, bool) event) {
    _early?.add(event);
    for (final subscription in _subscriptions.toList()) {
      event(subscription, _sendsAtOnce);
    }
  }

  void _checkOpen() {
    if (isClosed) throw StateError('Cannot add event after closing');
    if (_piping != null) throw StateError('Cannot add event while adding a stream');
  }

  void _add(T value) => _dispatch((subscription, isSync) => subscription._add(value, isSync));
  void _addError(Object error, StackTrace trace) => _dispatch((subscription, isSync) => subscription._addError(error, trace, isSync));
  void add(T event) => (this.._checkOpen())._add(event);
  void addError(Object error, [StackTrace? trace]) => (this.._checkOpen())._addError(error, trace ?? AsyncError.defaultStackTrace(error));

  Future<dynamic> close() {
    if (isClosed) return _done;
    _checkOpen();
    isClosed = true;
    if (_isBroadcast && !hasListener) _done._completeLater(null);
    _dispatch((subscription, isSync) => subscription._close(isSync));
    return _done;
  }

  Future<dynamic> addStream(Stream<T> source, {bool? cancelOnError}) {
    _checkOpen();
    if (!_isBroadcast && _early == null && !hasListener) return Future<void>.value();
    final piping = _piping = _Future<void>();
    _piped = source.listen(_add, onDone: _endPiping, cancelOnError: cancelOnError, onError: (Object error, StackTrace trace) {
      _addError(error, trace);
      if (cancelOnError ?? false) _endPiping();
    });
    if (isPaused) _piped!.pause();
    return piping;
  }

  void _endPiping() {
    _piping?._completeLater(null);
    _piping = _piped = null;
  }
}

class _SyncController<T> extends _Controller<T> implements $SynchronousStreamController<T> {
  bool _isFiring = false;

  _SyncController(bool isBroadcast, void Function()? onListen, FutureOr<void> Function()? onCancel) : super(true, isBroadcast, onListen, onCancel);

  void _dispatch(void Function(_Subscription<T>, bool) event) {
    _isFiring = _isBroadcast;
    super._dispatch(event);
    _isFiring = false;
  }

  void _checkOpen() {
    if (_isFiring) throw StateError('Cannot add event while delivering one');
    super._checkOpen();
  }
}

abstract class $MultiStreamController<T> implements $StreamController<T> {}

class _MultiController<T> extends _Controller<T> implements MultiStreamController<T> {
  var _isNextSync = false;

  _MultiController() : super(false, false, null, null);

  /// True only once, since a listener may add another event while it gets this one.
  bool get _sendsAtOnce => (_isNextSync, _isNextSync = false).$1;
  Stream<T> get stream => _throwUnsupportedError('It has no stream of its own');
  void addSync(T value) => _atOnce(() => add(value));
  void addErrorSync(Object error, [StackTrace? stackTrace]) => _atOnce(() => addError(error, stackTrace));
  void closeSync() => _atOnce(close);

  void _atOnce(void Function() send) {
    _isNextSync = true;
    try {
      send();
    } finally {
      _isNextSync = false;
    }
  }
}
