part of 'library.dart';

/// Virtual time in microseconds. It jumps to each timer as that fires.
int _now = 0;
final _microtasks = _Buffer<void Function()>();
final _timers = _Buffer<$Timer>();

external void _enqueueMicrotask(_Buffer<void Function()> queue, void Function() task);
external void _waitUntil(int microseconds);

E _takeFirst<E>(_Buffer<E> queue) {
  final first = queue[0];
  queue.replace(0, 1, _Buffer());
  return first;
}

void _runEventLoop() {
  while (true) {
    if (_microtasks.length > 0) {
      _takeFirst(_microtasks)();
    } else if (_timers.length > 0) {
      _takeFirst(_timers)._fire();
    } else {
      return;
    }
  }
}

void $scheduleMicrotask(void Function() callback) {
  final zone = $Zone._current._forTheLibrary;
  _enqueueMicrotask(_microtasks, () => zone._enterGuarded(callback));
}

class $Timer implements Timer {
  final int _period;
  final void Function(Timer) _callback;
  final bool _repeats;
  final _zone = $Zone._current._forTheLibrary;
  int _due = 0;
  int _ticks = 0;
  bool isActive = true;

  $Timer._(Duration duration, this._callback, this._repeats) : _period = duration.isNegative ? 0 : duration.inMilliseconds * 1000 {
    _enqueue();
  }

  factory $Timer(Duration duration, void Function() callback) => $Timer._(duration, (_) => callback(), false);
  factory $Timer.periodic(Duration duration, void Function(Timer) callback) => $Timer._(duration, callback, true);

  static void run(void Function() callback) => Timer(Duration.zero, callback);

  void cancel() => isActive = false;

  int get tick {
    // It also counts the periods that real time has skipped.
    if (_repeats && _ticks > 0) _unspecified('the tick of a periodic timer');
    return _ticks;
  }

  void _enqueue() {
    // Real time also passes while code runs, so which of two different delays ends first is open.
    if (_timers.length > 0 && _period > 0) _unspecified('the order of timers');
    _due = _now + _period;
    var at = _timers.length;
    while (at > 0 && _timers[at - 1]._due > _due) {
      // Real time may have reached a timer that is due within a second.
      if (_timers[at - 1]._due - _due < 1000000 && _choosesOtherwise('the order of timers')) break;
      at--;
    }
    _timers.replace(at, at, _Buffer(1, this));
  }

  void _fire() {
    if (!isActive) return;
    if (_due > _now) _waitUntil(_now = _due);
    _ticks++;
    isActive = _repeats;
    _zone._enterGuarded(() => _callback(this));
    if (isActive) _enqueue();
  }
}

external void _markLoaded(String prefix);

Future<dynamic> _loadLibrary(String prefix) => Future(() => _markLoaded(prefix));
