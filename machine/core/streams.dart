part of 'library.dart';

abstract class $Stream<T> implements Stream<T> {
  const $Stream();

  factory $Stream.value(T value) => (_Controller<T>(false, false, null, null)..add(value)..close()).stream as $Stream<T>;

  factory $Stream.error(Object error, [StackTrace? trace]) =>
      (_Controller<T>(false, false, null, null)..addError(error, trace)..close()).stream as $Stream<T>;

  factory $Stream.fromFuture(Future<T> future) => $Stream<T>.fromFutures([future]);

  factory $Stream.fromFutures(Iterable<Future<T>> futures) {
    final controller = StreamController<T>(sync: true);
    var remaining = 0;
    void settle(void _) => --remaining == 0 ? controller.close() : null;
    for (final future in futures) {
      remaining++;
      future.then((value) => settle(controller.add(value)), onError: (Object e, StackTrace s) => settle(controller.addError(e, s)));
    }
    if (remaining == 0) scheduleMicrotask(controller.close);
    return controller.stream as $Stream<T>;
  }

  factory $Stream.fromIterable(Iterable<T> elements) => _Source<T>((subscription) {
        Iterator<T>? source;
        var isScheduled = false;
        void schedule() {
          if (isScheduled) return;
          isScheduled = true;
          scheduleMicrotask(() {
            isScheduled = false;
            if (subscription._isCancelled || subscription.isPaused) return;
            try {
              if (!(source ??= elements.iterator).moveNext()) return subscription._close(true);
              subscription._add(source!.current, true);
              schedule();
            } catch (error, trace) {
              (subscription.._addError(error, trace, true))._close(true);
            }
          });
        }

        subscription._whenResumed = schedule;
        schedule();
      });

  factory $Stream.periodic(Duration period, [T Function(int)? computation]) {
    if (computation == null && null is! T) throw ArgumentError.value(null, 'computation', 'The type is not nullable');
    final controller = StreamController<T>(sync: true);
    var count = 0;
    Timer? timer;
    void tick(Timer _) {
      try {
        controller.add(computation?.call(count++) as T);
      } catch (error, trace) {
        controller.addError(error, trace);
      }
    }

    controller.onListen = controller.onResume = () => timer = Timer.periodic(period, tick);
    controller.onPause = controller.onCancel = () => timer?.cancel();
    return controller.stream as $Stream<T>;
  }

  factory $Stream.eventTransformed(Stream<dynamic> source, EventSink<dynamic> Function(EventSink<T>) mapSink) =>
      _throughSink<dynamic, T>(source, mapSink);

  factory $Stream.multi(void Function(MultiStreamController<T>) onListen, {bool isBroadcast = false}) =>
      _Source<T>(isBroadcast: isBroadcast, (subscription) {
        final controller = _MultiController<T>();
        (controller..onListen = () => onListen(controller))._subscribe(subscription);
      });

  static Stream<T> castFrom<S, T>(Stream<S> source) => source.map((value) => value as T);

  bool get isBroadcast => false;
  StreamSubscription<T> listen(void Function(T)? onData, {Function? onError, void Function()? onDone, bool? cancelOnError});

  /// A stream fed by this one. `start` gives each listener its own handler of data events.
  Stream<S> _derive<S>(void Function(T) Function(_Subscription<S>, StreamSubscription<T>) start,
          [void Function(_Subscription<S>, Object, StackTrace)? onError]) =>
      _Source<S>(isBroadcast: isBroadcast, (sink) {
        void guarded(void Function() action) {
          try {
            action();
          } catch (error, trace) {
            sink._addError(error, trace, true);
          }
        }

        final source = listen(null,
            onDone: () => sink._close(true),
            onError: (Object error, StackTrace trace) =>
                guarded(() => onError == null ? sink._addError(error, trace, true) : onError(sink, error, trace)));
        sink._follow(source);
        final onData = start(sink, source);
        source.onData((value) => guarded(() => onData(value)));
      });

  Stream<T> _filter(bool Function(T) Function() makeTest) => _derive<T>((sink, _) {
        final test = makeTest();
        return (value) => test(value) ? sink._add(value, true) : null;
      });

  Stream<S> map<S>(S Function(T) convert) => _derive<S>((sink, _) => (value) => sink._add(convert(value), true));
  Stream<T> where(bool Function(T) test) => _filter(() => test);
  Stream<R> cast<R>() => castFrom<T, R>(this);
  Stream<S> transform<S>(StreamTransformer<T, S> transformer) => transformer.bind(this);
  Future<dynamic> pipe(StreamConsumer<T> consumer) => consumer.addStream(this).then((_) => consumer.close());
  Stream<T> timeout(Duration timeLimit, {void Function(EventSink<T>)? onTimeout}) => _withTimeout<T>(this, timeLimit, onTimeout);

  Stream<S> expand<S>(Iterable<S> Function(T) convert) =>
      _derive<S>((sink, _) => (value) => convert(value).forEach((element) => sink._add(element, true)));

  Stream<E> asyncMap<E>(FutureOr<E> Function(T) convert) => _derive<E>((sink, source) => (value) {
        final result = convert(value);
        if (result is! Future<E>) return sink._add(result, true);
        source.pause(result.then((value) => sink._add(value, true), onError: (Object e, StackTrace s) => sink._addError(e, s, true)));
      });

  Stream<E> asyncExpand<E>(Stream<E>? Function(T) convert) => _derive<E>((sink, source) => (value) {
        final inner = convert(value)?.listen((value) => sink._add(value, true),
            onError: (Object error, StackTrace trace) => sink._addError(error, trace, true), onDone: source.resume);
        if (inner == null) return;
        source.pause();
        sink._whenCancelled = () => inner.cancel().whenComplete(source.cancel);
      });

  Stream<T> handleError(Function onError, {bool Function(dynamic)? test}) {
    _checkErrorHandler(onError);
    return _derive<T>((sink, _) => (value) => sink._add(value, true),
        (sink, error, trace) => test == null || test(error) ? _callErrorHandler(onError, error, trace) : sink._addError(error, trace, true));
  }

  Stream<T> takeWhile(bool Function(T) test) =>
      _derive<T>((sink, _) => (value) => test(value) ? sink._add(value, true) : sink._close(true));

  Stream<T> take(int count) => _derive<T>((sink, source) {
        var remaining = count;
        if (count <= 0) (sink.._close(false))._whenCancelled!();
        return (value) {
          if (remaining-- > 0) sink._add(value, true);
          if (remaining == 0) sink._close(true);
        };
      });

  Stream<T> skip(int count) {
    RangeError.checkNotNegative(count, 'count');
    return _filter(() {
      var remaining = count;
      return (_) => remaining-- <= 0;
    });
  }

  Stream<T> skipWhile(bool Function(T) test) => _filter(() {
        var isSkipping = true;
        return (value) => !(isSkipping = isSkipping && test(value));
      });

  Stream<T> distinct([bool Function(T, T)? equals]) => _filter(() {
        (T,)? previous;
        return (value) {
          final isNew = previous == null || !(equals?.call(previous!.$1, value) ?? previous!.$1 == value);
          if (isNew) previous = (value,);
          return isNew;
        };
      });

  Stream<T> asBroadcastStream({void Function(StreamSubscription<T>)? onListen, void Function(StreamSubscription<T>)? onCancel}) {
    final controller = StreamController<T>.broadcast(sync: true);
    StreamSubscription<T>? source;
    controller.onListen = () {
      source ??= listen(controller.add, onError: controller.addError, onDone: controller.close);
      onListen?.call(source!);
    };
    controller.onCancel = () => onCancel?.call(source!);
    return controller.stream;
  }

  /// Listens until `isEnough` says so or the stream ends, then completes with `result`.
  Future<R> _consume<R>(bool Function(T) isEnough, R Function(bool wasEnough) result) {
    final future = _Future<R>();
    final source = listen(null, onError: future._fail, onDone: () => future._completeWith(() => result(false)), cancelOnError: true);
    void stop(R Function() outcome) => source.cancel().whenComplete(() => future._completeWith(outcome));
    source.onData((value) {
      try {
        if (isEnough(value)) stop(() => result(true));
      } catch (error, trace) {
        stop(() => Error.throwWithStackTrace(error, trace));
      }
    });
    return future;
  }

  Future<S> fold<S>(S value, S Function(S, T) combine) => _consume<S>((event) {
        value = combine(value, event);
        return false;
      }, (_) => value);

  /// Completes with `result` of the events that pass `test`, keeping the last and stopping at `limit`.
  Future<T> _pick(bool Function(T) test, int? limit, T Function()? orElse) {
    var count = 0;
    late T last;
    return _consume<T>((value) {
      if (!test(value)) return false;
      last = value;
      return ++count == limit;
    }, (_) => count == 0 ? (orElse ?? _noElement)() : count == 2 && limit == 2 ? _tooMany() : last);
  }

  Future<T> firstWhere(bool Function(T) test, {T Function()? orElse}) => _pick(test, 1, orElse);
  Future<T> singleWhere(bool Function(T) test, {T Function()? orElse}) => _pick(test, 2, orElse);
  Future<T> lastWhere(bool Function(T) test, {T Function()? orElse}) => _pick(test, null, orElse);
  Future<T> get first => firstWhere((_) => true);
  Future<T> get single => singleWhere((_) => true);
  Future<T> get last => lastWhere((_) => true);
  Future<T> elementAt(int index) => skip(index).firstWhere((_) => true, orElse: () => throw RangeError.value(index, 'index'));
  Future<bool> any(bool Function(T) test) => _consume<bool>(test, (found) => found);
  Future<bool> every(bool Function(T) test) => _consume<bool>((value) => !test(value), (found) => !found);
  Future<bool> contains(Object? needle) => any((value) => value == needle);
  Future<bool> get isEmpty => every((_) => false);
  Future<int> get length => fold<int>(0, (count, _) => count + 1);
  Future<void> forEach(void Function(T) action) => fold<void>(null, (_, value) => action(value));
  Future<List<T>> toList() => fold<List<T>>(<T>[], (list, value) => list..add(value));
  Future<Set<T>> toSet() => fold<Set<T>>(<T>{}, (set, value) => set..add(value));
  Future<String> join([String separator = '']) => map((value) => '$value').toList().then((parts) => parts.join(separator));
  Future<E> drain<E>([E? futureValue]) => listen(null, cancelOnError: true).asFuture<E>(futureValue);

  Future<T> reduce(T Function(T, T) combine) => fold<(T,)?>(null, (sum, value) => (sum == null ? value : combine(sum.$1, value),))
      .then((sum) => sum == null ? _noElement() : sum.$1);
}

class _EmptyStream<T> extends $Stream<T> {
  final bool isBroadcast;

  const _EmptyStream({bool broadcast = true}) : isBroadcast = broadcast;

  StreamSubscription<T> listen(void Function(T)? onData, {Function? onError, void Function()? onDone, bool? cancelOnError}) =>
      _Source<T>((subscription) => subscription._close(false)).listen(onData, onError: onError, onDone: onDone);
}

class $StreamView<T> extends $Stream<T> {
  final Stream<T> _stream;

  const $StreamView(this._stream);

  bool get isBroadcast => _stream.isBroadcast;

  StreamSubscription<T> listen(void Function(T)? onData, {Function? onError, void Function()? onDone, bool? cancelOnError}) =>
      _stream.listen(onData, onError: onError, onDone: onDone, cancelOnError: cancelOnError);
}
