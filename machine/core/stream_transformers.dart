part of 'library.dart';

abstract class $StreamTransformer<S, T> {
  factory $StreamTransformer.fromHandlers(
          {void Function(S, EventSink<T>)? handleData,
          void Function(Object, StackTrace, EventSink<T>)? handleError,
          void Function(EventSink<T>)? handleDone}) =>
      _StreamHandlerTransformer<S, T>(handleData: handleData, handleError: handleError, handleDone: handleDone) as $StreamTransformer<S, T>;

  factory $StreamTransformer.fromBind(Stream<T> Function(Stream<S>) bind) => _StreamBindTransformer<S, T>(bind) as $StreamTransformer<S, T>;

  static StreamTransformer<TS, TT> castFrom<SS, ST, TS, TT>(StreamTransformer<SS, ST> source) =>
      _StreamBindTransformer<TS, TT>((stream) => source.bind(stream.cast<SS>()).cast<TT>());
}

abstract class $StreamTransformerBase<S, T> implements StreamTransformer<S, T> {
  const $StreamTransformerBase();

  StreamTransformer<RS, RT> cast<RS, RT>() => $StreamTransformer.castFrom<S, T, RS, RT>(this);
}

class _StreamBindTransformer<S, T> extends $StreamTransformerBase<S, T> {
  final Stream<T> Function(Stream<S>) _bind;

  _StreamBindTransformer(this._bind);

  Stream<T> bind(Stream<S> stream) => _bind(stream);
}

class _StreamSubscriptionTransformer<S, T> extends $StreamTransformerBase<S, T> {
  final StreamSubscription<T> Function(Stream<S>, bool) _onListen;

  const _StreamSubscriptionTransformer(this._onListen);

  Stream<T> bind(Stream<S> stream) => _Listened<T>((cancelOnError) => _onListen(stream, cancelOnError), stream.isBroadcast);
}

/// A stream whose subscriptions something else makes.
class _Listened<T> extends $Stream<T> {
  final StreamSubscription<T> Function(bool cancelOnError) _subscribe;
  final bool isBroadcast;

  _Listened(this._subscribe, this.isBroadcast);

  StreamSubscription<T> listen(void Function(T)? onData, {Function? onError, void Function()? onDone, bool? cancelOnError}) =>
      _subscribe(cancelOnError ?? false)
        ..onData(onData)
        ..onError(onError)
        ..onDone(onDone);
}

/// Passes events straight to one subscription.
class _SubscriptionSink<T> implements EventSink<T> {
  final _Subscription<T> _subscription;
  var _isClosed = false;

  _SubscriptionSink(this._subscription);

  _Subscription<T> get _open {
    if (_isClosed) _unspecified('what a sink of a transformer does once it is closed');
    return _isClosed ? _throwStateError('The sink is closed') : _subscription;
  }

  void add(T event) => _open._add(event, true);
  void addError(Object error, [StackTrace? stackTrace]) => _open._addError(error, stackTrace ?? AsyncError.defaultStackTrace(error), true);

  void close() {
    if (_isClosed) return _unspecified('what a sink of a transformer does once it is closed');
    _isClosed = true;
    _subscription._close(true);
  }

  /// What the action throws becomes an event.
  void guard(void Function() action) {
    try {
      action();
    } catch (error, trace) {
      addError(error, trace);
    }
  }
}

/// Each listener gets its own sink from [mapSink], which the events of [source] go into.
$Stream<T> _throughSink<S, T>(Stream<S> source, EventSink<S> Function(EventSink<T>) mapSink) =>
    _Source<T>(isBroadcast: source.isBroadcast, (subscription) {
      final output = _SubscriptionSink<T>(subscription), input = mapSink(output);
      subscription._follow(source.listen((event) => output.guard(() => input.add(event)),
          onError: (Object error, StackTrace trace) => output.guard(() => input.addError(error, trace)),
          onDone: () => output.guard(input.close)));
    });

class _Handlers<S, T> implements EventSink<S> {
  final void Function(S, EventSink<T>)? _handleData;
  final void Function(Object, StackTrace, EventSink<T>)? _handleError;
  final void Function(EventSink<T>)? _handleDone;
  final EventSink<T> _sink;

  _Handlers(this._handleData, this._handleError, this._handleDone, this._sink);

  void add(S event) => _handleData == null ? _sink.add(event as T) : _handleData(event, _sink);
  void addError(Object error, [StackTrace? trace]) => _handleError == null ? _sink.addError(error, trace) : _handleError(error, trace!, _sink);
  void close() => _handleDone == null ? _sink.close() : _handleDone(_sink);
}

class _StreamHandlerTransformer<S, T> extends _StreamBindTransformer<S, T> {
  _StreamHandlerTransformer(
      {void Function(S, EventSink<T>)? handleData,
      void Function(Object, StackTrace, EventSink<T>)? handleError,
      void Function(EventSink<T>)? handleDone})
      : super((stream) => _throughSink<S, T>(stream, (sink) => _Handlers<S, T>(handleData, handleError, handleDone, sink)));
}

Stream<T> _withTimeout<T>(Stream<T> source, Duration limit, void Function(EventSink<T>)? onTimeout) =>
    _Source<T>(isBroadcast: source.isBroadcast, (subscription) {
      final output = _SubscriptionSink<T>(subscription);
      Timer? timer;
      void restart() {
        timer?.cancel();
        timer = Timer(limit, () => output.guard(() => onTimeout == null ? throw TimeoutException('No stream event', limit) : onTimeout(output)));
      }

      void pass(void Function() event) {
        restart();
        if (!output._isClosed) event();
      }

      restart();
      final input = source.listen((event) => pass(() => output.add(event)),
          onError: (Object error, StackTrace trace) => pass(() => output.addError(error, trace)), onDone: () => pass(output.close));
      subscription._whenPaused = () => (input..pause(), timer!..cancel());
      subscription._whenCancelled = () => (timer!..cancel(), input.cancel()).$2;
      subscription._whenResumed = () {
        input.resume();
        restart();
      };
    });
