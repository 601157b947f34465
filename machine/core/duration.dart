part of 'library.dart';

class $Duration implements Duration, Comparable<Duration> {
  final int _duration;

  const $Duration({int days = 0, int hours = 0, int minutes = 0, int seconds = 0, int milliseconds = 0, int microseconds = 0})
      : _duration = microseconds + 1000 * (milliseconds + 1000 * (seconds + 60 * (minutes + 60 * (hours + 24 * days))));

  int get inMicroseconds => _duration;
  int get inMilliseconds => _duration ~/ Duration.microsecondsPerMillisecond;
  int get inSeconds => _duration ~/ Duration.microsecondsPerSecond;
  int get inMinutes => _duration ~/ Duration.microsecondsPerMinute;
  int get inHours => _duration ~/ Duration.microsecondsPerHour;
  int get inDays => _duration ~/ Duration.microsecondsPerDay;
  bool get isNegative => _duration < 0;

  Duration operator +(Duration other) => Duration(microseconds: _duration + other.inMicroseconds);
  Duration operator -(Duration other) => Duration(microseconds: _duration - other.inMicroseconds);
  Duration operator *(num factor) => Duration(microseconds: (_duration * factor).round());
  Duration operator ~/(int quotient) => Duration(microseconds: _duration ~/ quotient);
  Duration operator -() => Duration(microseconds: -_duration);
  Duration abs() => Duration(microseconds: _duration.abs());
  bool operator <(Duration other) => _duration < other.inMicroseconds;
  bool operator >(Duration other) => _duration > other.inMicroseconds;
  bool operator <=(Duration other) => _duration <= other.inMicroseconds;
  bool operator >=(Duration other) => _duration >= other.inMicroseconds;
  bool operator ==(Object other) => other is Duration && _duration == other.inMicroseconds;
  int get hashCode => _duration.hashCode;
  int compareTo(Duration other) => _duration.compareTo(other.inMicroseconds);

  String toString() {
    String part(int total, int range, int digits) => '${total.remainder(range).abs()}'.padLeft(digits, '0');
    final clock = '${inHours.abs()}:${part(inMinutes, 60, 2)}:${part(inSeconds, 60, 2)}';
    return '${isNegative ? '-' : ''}$clock.${part(_duration, 1000000, 6)}';
  }
}

/// Measures virtual time, which only timers advance.
class $Stopwatch implements Stopwatch {
  int _earlier = 0;
  int? _startedAt;

  int get frequency => 1000000;
  bool get isRunning => _startedAt != null;
  Duration get elapsed => Duration(microseconds: elapsedTicks);
  int get elapsedMicroseconds => elapsedTicks;
  int get elapsedMilliseconds => elapsedTicks ~/ 1000;

  int get elapsedTicks {
    _unspecified('the time');
    return _earlier + _now - (_startedAt ?? _now);
  }

  void start() => _startedAt ??= _now;

  void stop() {
    _earlier = elapsedTicks;
    _startedAt = null;
  }

  void reset() {
    _earlier = 0;
    if (isRunning) _startedAt = _now;
  }
}
