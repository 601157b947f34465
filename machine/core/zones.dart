part of 'library.dart';

typedef _Action<R> = R Function();
typedef _OnUncaught = void Function($Zone, $ZoneDelegate, $Zone, Object, StackTrace);
typedef _OnRun = R Function<R>($Zone, $ZoneDelegate, $Zone, _Action<R>);
typedef _OnRunUnary = R Function<R, T>($Zone, $ZoneDelegate, $Zone, R Function(T), T);
typedef _OnRunBinary = R Function<R, T1, T2>($Zone, $ZoneDelegate, $Zone, R Function(T1, T2), T1, T2);
typedef _OnRegister = _Action<R> Function<R>($Zone, $ZoneDelegate, $Zone, _Action<R>);
typedef _OnRegisterUnary = R Function(T) Function<R, T>($Zone, $ZoneDelegate, $Zone, R Function(T));
typedef _OnRegisterBinary = R Function(T1, T2) Function<R, T1, T2>($Zone, $ZoneDelegate, $Zone, R Function(T1, T2));
typedef _OnError = AsyncError? Function($Zone, $ZoneDelegate, $Zone, Object, StackTrace?);
typedef _OnMicrotask = void Function($Zone, $ZoneDelegate, $Zone, _Action<void>);
typedef _OnTimer = Timer Function($Zone, $ZoneDelegate, $Zone, Duration, _Action<void>);
typedef _OnPeriodicTimer = Timer Function($Zone, $ZoneDelegate, $Zone, Duration, void Function(Timer));
typedef _OnPrint = void Function($Zone, $ZoneDelegate, $Zone, String);
typedef _OnFork = $Zone Function($Zone, $ZoneDelegate, $Zone, $ZoneSpecification?, Map<Object?, Object?>?);

abstract class $ZoneSpecification {
  factory $ZoneSpecification(
          {_OnUncaught? handleUncaughtError, _OnRun? run, _OnRunUnary? runUnary, _OnRunBinary? runBinary, _OnRegister? registerCallback,
          _OnRegisterUnary? registerUnaryCallback, _OnRegisterBinary? registerBinaryCallback, _OnError? errorCallback,
          _OnMicrotask? scheduleMicrotask, _OnTimer? createTimer, _OnPeriodicTimer? createPeriodicTimer, _OnPrint? print, _OnFork? fork}) =>
      _ZoneSpecification(handleUncaughtError: handleUncaughtError, run: run, runUnary: runUnary, runBinary: runBinary,
          registerCallback: registerCallback, registerUnaryCallback: registerUnaryCallback, registerBinaryCallback: registerBinaryCallback,
          errorCallback: errorCallback, scheduleMicrotask: scheduleMicrotask, createTimer: createTimer,
          createPeriodicTimer: createPeriodicTimer, print: print, fork: fork);

  factory $ZoneSpecification.from($ZoneSpecification other,
      {_OnUncaught? handleUncaughtError, _OnRun? run, _OnRunUnary? runUnary, _OnRunBinary? runBinary, _OnRegister? registerCallback,
      _OnRegisterUnary? registerUnaryCallback, _OnRegisterBinary? registerBinaryCallback, _OnError? errorCallback,
      _OnMicrotask? scheduleMicrotask, _OnTimer? createTimer, _OnPeriodicTimer? createPeriodicTimer, _OnPrint? print, _OnFork? fork}) {
    other as _ZoneSpecification;
    return _ZoneSpecification(
        handleUncaughtError: handleUncaughtError ?? other.handleUncaughtError,
        run: run ?? other.run,
        runUnary: runUnary ?? other.runUnary,
        runBinary: runBinary ?? other.runBinary,
        registerCallback: registerCallback ?? other.registerCallback,
        registerUnaryCallback: registerUnaryCallback ?? other.registerUnaryCallback,
        registerBinaryCallback: registerBinaryCallback ?? other.registerBinaryCallback,
        errorCallback: errorCallback ?? other.errorCallback,
        scheduleMicrotask: scheduleMicrotask ?? other.scheduleMicrotask,
        createTimer: createTimer ?? other.createTimer,
        createPeriodicTimer: createPeriodicTimer ?? other.createPeriodicTimer,
        print: print ?? other.print,
        fork: fork ?? other.fork);
  }
}

class _ZoneSpecification implements $ZoneSpecification {
  final _OnUncaught? handleUncaughtError;
  final _OnRun? run;
  final _OnRunUnary? runUnary;
  final _OnRunBinary? runBinary;
  final _OnRegister? registerCallback;
  final _OnRegisterUnary? registerUnaryCallback;
  final _OnRegisterBinary? registerBinaryCallback;
  final _OnError? errorCallback;
  final _OnMicrotask? scheduleMicrotask;
  final _OnTimer? createTimer;
  final _OnPeriodicTimer? createPeriodicTimer;
  final _OnPrint? print;
  final _OnFork? fork;

  const _ZoneSpecification(
      {this.handleUncaughtError, this.run, this.runUnary, this.runBinary, this.registerCallback, this.registerUnaryCallback,
      this.registerBinaryCallback, this.errorCallback, this.scheduleMicrotask, this.createTimer, this.createPeriodicTimer, this.print, this.fork});

  bool get _watchesTheLibrary => [run, runUnary, runBinary, registerCallback, registerUnaryCallback, registerBinaryCallback,
      errorCallback, scheduleMicrotask, createTimer, createPeriodicTimer].any((handler) => handler != null);
}

/// Does each operation as [_target] would: by the nearest handler at or above it, or else as the root zone does.
class $ZoneDelegate {
  final $Zone _target;

  $ZoneDelegate._(this._target);

  R _by<R, H>(H? Function(_ZoneSpecification) choose, R Function(H, $Zone, $ZoneDelegate) handle, R Function() atRoot) {
    for (var zone = _target; zone is _ForkedZone; zone = zone.parent) {
      if (choose(zone._specification) case final handler?) return handle(handler, zone, zone.parent._delegate);
    }
    return atRoot();
  }

  R run<R>($Zone zone, _Action<R> f) => _by((s) => s.run, (h, self, up) => h<R>(self, up, zone, f), () => zone._enter(f));

  R runUnary<R, T>($Zone zone, R Function(T) f, T arg) =>
      _by((s) => s.runUnary, (h, self, up) => h<R, T>(self, up, zone, f, arg), () => zone._enter(() => f(arg)));

  R runBinary<R, T1, T2>($Zone zone, R Function(T1, T2) f, T1 arg1, T2 arg2) =>
      _by((s) => s.runBinary, (h, self, up) => h<R, T1, T2>(self, up, zone, f, arg1, arg2), () => zone._enter(() => f(arg1, arg2)));

  _Action<R> registerCallback<R>($Zone zone, _Action<R> f) => _by((s) => s.registerCallback, (h, self, up) => h<R>(self, up, zone, f), () => f);

  R Function(T) registerUnaryCallback<R, T>($Zone zone, R Function(T) f) =>
      _by((s) => s.registerUnaryCallback, (h, self, up) => h<R, T>(self, up, zone, f), () => f);

  R Function(T1, T2) registerBinaryCallback<R, T1, T2>($Zone zone, R Function(T1, T2) f) =>
      _by((s) => s.registerBinaryCallback, (h, self, up) => h<R, T1, T2>(self, up, zone, f), () => f);

  AsyncError? errorCallback($Zone zone, Object error, StackTrace? stackTrace) =>
      _by((s) => s.errorCallback, (h, self, up) => h(self, up, zone, error, stackTrace), () => null);

  void scheduleMicrotask($Zone zone, _Action<void> f) =>
      _by((s) => s.scheduleMicrotask, (h, self, up) => h(self, up, zone, f), () => zone._enter(() => $scheduleMicrotask(f)));

  Timer createTimer($Zone zone, Duration duration, _Action<void> f) =>
      _by((s) => s.createTimer, (h, self, up) => h(self, up, zone, duration, f), () => zone._enter(() => Timer(duration, f)));

  Timer createPeriodicTimer($Zone zone, Duration period, void Function(Timer) f) =>
      _by((s) => s.createPeriodicTimer, (h, self, up) => h(self, up, zone, period, f), () => zone._enter(() => Timer.periodic(period, f)));

  void print($Zone zone, String line) => _by((s) => s.print, (h, self, up) => h(self, up, zone, line), () => $print(line));

  $Zone fork($Zone zone, $ZoneSpecification? specification, Map<Object?, Object?>? zoneValues) => _by(
      (s) => s.fork,
      (h, self, up) => h(self, up, zone, specification, zoneValues),
      () => _ForkedZone(zone, specification as _ZoneSpecification? ?? const _ZoneSpecification(), {...?zoneValues}));

  /// A handler runs in the parent of its zone, which gets what it throws.
  void handleUncaughtError($Zone zone, Object error, StackTrace stackTrace) => _by(
      (s) => s.handleUncaughtError,
      (h, self, up) => self.parent!._enterGuarded(() => h(self, up, zone, error, stackTrace)),
      () => _microtasks.replace(0, 0, _Buffer(1, () => Error.throwWithStackTrace(error, stackTrace))));
}

abstract class $Zone {
  static $Zone _current = const _RootZone();

  const $Zone._();

  static $Zone get current => _current;

  $Zone? get parent;
  $Zone get errorZone;
  dynamic operator [](Object? key);

  /// The zone, for a future, a stream or a timer to call back in.
  $Zone get _forTheLibrary => this;
  $ZoneDelegate get _delegate => $ZoneDelegate._(this);

  R _enter<R>(_Action<R> action) {
    final outer = _current;
    if (identical(outer, this)) return action();
    _current = this;
    try {
      return action();
    } finally {
      _current = outer;
    }
  }

  void _guard(_Action<void> action) {
    try {
      action();
    } catch (error, trace) {
      handleUncaughtError(error, trace);
    }
  }

  void _enterGuarded(_Action<void> action) {
    try {
      _enter(action);
    } catch (error, trace) {
      handleUncaughtError(error, trace);
    }
  }

  bool inSameErrorZone($Zone otherZone) => identical(errorZone, otherZone.errorZone);
  void handleUncaughtError(Object error, StackTrace stackTrace) => _delegate.handleUncaughtError(this, error, stackTrace);
  $Zone fork({$ZoneSpecification? specification, Map<Object?, Object?>? zoneValues}) => _delegate.fork(this, specification, zoneValues);
  R run<R>(_Action<R> action) => _delegate.run(this, action);
  R runUnary<R, T>(R Function(T) action, T argument) => _delegate.runUnary(this, action, argument);
  R runBinary<R, T1, T2>(R Function(T1, T2) action, T1 argument1, T2 argument2) => _delegate.runBinary(this, action, argument1, argument2);
  void runGuarded(_Action<void> action) => _guard(() => run(action));
  void runUnaryGuarded<T>(void Function(T) action, T argument) => _guard(() => runUnary(action, argument));
  void runBinaryGuarded<T1, T2>(void Function(T1, T2) action, T1 argument1, T2 argument2) => _guard(() => runBinary(action, argument1, argument2));
  _Action<R> registerCallback<R>(_Action<R> callback) => _delegate.registerCallback(this, callback);
  R Function(T) registerUnaryCallback<R, T>(R Function(T) callback) => _delegate.registerUnaryCallback(this, callback);
  R Function(T1, T2) registerBinaryCallback<R, T1, T2>(R Function(T1, T2) callback) => _delegate.registerBinaryCallback(this, callback);
  AsyncError? errorCallback(Object error, StackTrace? stackTrace) => _delegate.errorCallback(this, error, stackTrace);
  void scheduleMicrotask(_Action<void> callback) => _delegate.scheduleMicrotask(this, callback);
  Timer createTimer(Duration duration, _Action<void> callback) => _delegate.createTimer(this, duration, callback);
  Timer createPeriodicTimer(Duration period, void Function(Timer) callback) => _delegate.createPeriodicTimer(this, period, callback);
  void print(String line) => _delegate.print(this, line);

  _Action<R> bindCallback<R>(_Action<R> callback) {
    final registered = registerCallback(callback);
    return () => run(registered);
  }

  R Function(T) bindUnaryCallback<R, T>(R Function(T) callback) {
    final registered = registerUnaryCallback(callback);
    return (argument) => runUnary(registered, argument);
  }

  R Function(T1, T2) bindBinaryCallback<R, T1, T2>(R Function(T1, T2) callback) {
    final registered = registerBinaryCallback(callback);
    return (first, second) => runBinary(registered, first, second);
  }

  _Action<void> bindCallbackGuarded(_Action<void> callback) {
    final registered = registerCallback(callback);
    return () => runGuarded(registered);
  }

  void Function(T) bindUnaryCallbackGuarded<T>(void Function(T) callback) {
    final registered = registerUnaryCallback(callback);
    return (argument) => runUnaryGuarded(registered, argument);
  }

  void Function(T1, T2) bindBinaryCallbackGuarded<T1, T2>(void Function(T1, T2) callback) {
    final registered = registerBinaryCallback(callback);
    return (first, second) => runBinaryGuarded(registered, first, second);
  }
}

class _RootZone extends $Zone {
  const _RootZone() : super._();

  $Zone? get parent => null;
  $Zone get errorZone => this;
  dynamic operator [](Object? key) => null;
}

class _ForkedZone extends $Zone {
  final $Zone parent;
  final _ZoneSpecification _specification;
  final Map<Object?, Object?> _values;
  late final bool _isWatching = _inherits((specification) => specification._watchesTheLibrary);
  late final bool _takesPrint = _inherits((specification) => specification.print != null);

  _ForkedZone(this.parent, this._specification, this._values) : super._();

  bool _inherits(bool Function(_ZoneSpecification) test) => test(_specification) || (parent is _ForkedZone && (parent as _ForkedZone)._inherits(test));

  $Zone get errorZone => _specification.handleUncaughtError != null ? this : parent.errorZone;
  dynamic operator [](Object? key) => _values.containsKey(key) ? _values[key] : parent[key];

  $Zone get _forTheLibrary {
    if (_isWatching) _unspecified("which of a zone's handlers a future, a stream or a timer calls");
    return this;
  }

  R _enter<R>(_Action<R> action) => _takesPrint ? _unsupported('running in a zone that intercepts `print`') : super._enter(action);
}

R $runZoned<R>(R Function() body, {Map<Object?, Object?>? zoneValues, $ZoneSpecification? zoneSpecification, Function? onError}) =>
    onError == null ? $Zone._current.fork(specification: zoneSpecification, zoneValues: zoneValues).run(body) : _unsupported('runZoned with onError');

R? $runZonedGuarded<R>(R Function() body, void Function(Object, StackTrace) onError,
    {Map<Object?, Object?>? zoneValues, $ZoneSpecification? zoneSpecification}) {
  final outer = $Zone._current;
  final specification = $ZoneSpecification.from(zoneSpecification ?? const _ZoneSpecification(),
      handleUncaughtError: (_, _, _, error, trace) => outer.runBinary(onError, error, trace));
  final zone = outer.fork(specification: specification, zoneValues: zoneValues);
  R? result;
  zone.runGuarded(() => result = body());
  return result;
}
