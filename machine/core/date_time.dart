part of 'library.dart';

/// Only in UTC, since local time is the host's.
class $DateTime implements DateTime, Comparable<DateTime> {
  static const _microsecondsPerDay = Duration.microsecondsPerDay, _daysPer400Years = 146097;
  static const _limit = 100000000 * _microsecondsPerDay;
  // Years are counted from March here, so that a leap day is the last of its year.
  static const _daysFromMarchOfYear0ToEpoch = 719468;

  final int microsecondsSinceEpoch;

  $DateTime._(this.microsecondsSinceEpoch, bool isUtc) {
    if (!isUtc) _local();
    if (microsecondsSinceEpoch.abs() > _limit) _outOfRange();
  }

  $DateTime.fromMicrosecondsSinceEpoch(int microseconds, {bool isUtc = false}) : this._(microseconds, isUtc);

  $DateTime.fromMillisecondsSinceEpoch(int milliseconds, {bool isUtc = false})
      : this._(milliseconds.abs() > _limit ~/ 1000 ? _outOfRange() : milliseconds * 1000, isUtc);

  $DateTime.utc(int year, [int month = 1, int day = 1, int hour = 0, int minute = 0, int second = 0, int millisecond = 0, int microsecond = 0])
      : this._(_instant(year, month, day, hour, minute, second, millisecond, microsecond), true);

  static Never _local() => _unsupported('DateTime in local time');
  static Never _outOfRange() => _unsupported('a DateTime outside its range');
  static int _floored(int dividend, int divisor) => (dividend - dividend % divisor) ~/ divisor;

  static int _daysToMonth(int year, int month) {
    final months = year * 12 + month - 3, years = _floored(months, 12);
    final leapDays = _floored(years, 4) - _floored(years, 100) + _floored(years, 400);
    return years * 365 + leapDays + (153 * (months % 12) + 2) ~/ 5 - _daysFromMarchOfYear0ToEpoch;
  }

  static int _instant(int year, int month, int day, int hour, int minute, int second, int millisecond, int microsecond) {
    if ([year, month, day, hour, minute, second, millisecond, microsecond].any((part) => part.abs() > 100000000)) _outOfRange();
    final days = _daysToMonth(year, month) + day - 1;
    if (days.abs() > 101000000) _outOfRange();
    return Duration(days: days, hours: hour, minutes: minute, seconds: second, milliseconds: millisecond, microseconds: microsecond)
        .inMicroseconds;
  }

  static final _format = RegExp(r'^([+-]?\d{4,6})-?(\d\d)-?(\d\d)'
      r'(?:[T ](\d\d)(?::?(\d\d)(?::?(\d\d)(?:[.,](\d+))?)?)?( ?[zZ]| ?([-+])(\d\d)(?::?(\d\d))?)?)?$');

  static DateTime parse(String formattedString) => tryParse(formattedString) ?? (throw _BuiltInFormatException('Invalid date', formattedString));

  static DateTime? tryParse(String formattedString) {
    final match = _format.firstMatch(formattedString);
    if (match == null) return null;
    if (match[8] == null) _local();
    int part(int group) => int.parse(match[group] ?? '0');
    final offset = (60 * part(10) + part(11)) * (match[9] == '-' ? -1 : 1);
    final microseconds = int.parse((match[7] ?? '').padRight(6, '0').substring(0, 6));
    return DateTime.utc(part(1), part(2), part(3), part(4), part(5) - offset, part(6), 0, microseconds);
  }

  int get _days => _floored(microsecondsSinceEpoch, _microsecondsPerDay);

  /// Since January of year 0.
  int get _months {
    var months = _floored(_days * 400 * 12, _daysPer400Years) + 1970 * 12 + 1;
    while (_daysToMonth(0, months + 1) > _days) {
      months--;
    }
    return months;
  }

  int _part(int unit, int range) => _floored(microsecondsSinceEpoch, unit) % range;

  int get year => _floored(_months, 12);
  int get month => _months % 12 + 1;
  int get day => _days - _daysToMonth(year, month) + 1;
  int get weekday => (_days + DateTime.thursday - 1) % 7 + 1;
  int get hour => _part(Duration.microsecondsPerHour, 24);
  int get minute => _part(Duration.microsecondsPerMinute, 60);
  int get second => _part(Duration.microsecondsPerSecond, 60);
  int get millisecond => _part(1000, 1000);
  int get microsecond => _part(1, 1000);
  bool get isUtc => true;
  String get timeZoneName => 'UTC';
  Duration get timeZoneOffset => Duration.zero;

  int get millisecondsSinceEpoch {
    if (microsecondsSinceEpoch < 0 && microsecond != 0) _unspecified('how a time before 1970 is rounded to milliseconds');
    return _floored(microsecondsSinceEpoch, 1000);
  }

  DateTime toUtc() => this;
  DateTime toLocal() => _local();
  DateTime add(Duration duration) => $DateTime._(microsecondsSinceEpoch + duration.inMicroseconds, true);
  DateTime subtract(Duration duration) => add(-duration);
  Duration difference(DateTime other) => Duration(microseconds: microsecondsSinceEpoch - other.microsecondsSinceEpoch);
  int compareTo(DateTime other) => microsecondsSinceEpoch.compareTo(other.microsecondsSinceEpoch);
  bool isBefore(DateTime other) => compareTo(other) < 0;
  bool isAfter(DateTime other) => compareTo(other) > 0;
  bool isAtSameMomentAs(DateTime other) => compareTo(other) == 0;
  bool operator ==(Object other) => other is DateTime && isAtSameMomentAs(other) && other.isUtc;
  int get hashCode => microsecondsSinceEpoch.hashCode;

  static String _digits(int value, int count) => '${value < 0 ? '-' : ''}${'${value.abs()}'.padLeft(count, '0')}';

  String _text(String year, String separator) {
    final clock = '${_digits(hour, 2)}:${_digits(minute, 2)}:${_digits(second, 2)}';
    final fraction = _digits(millisecond, 3) + (microsecond == 0 ? '' : _digits(microsecond, 3));
    return '$year-${_digits(month, 2)}-${_digits(day, 2)}$separator$clock.${fraction}Z';
  }

  String toString() => _text(_digits(year, 4), ' ');
  String toIso8601String() => _text(year.abs() <= 9999 ? _digits(year, 4) : '${year > 0 ? '+' : ''}${_digits(year, 6)}', 'T');
}

extension $DateTimeCopyWith on DateTime {
  DateTime copyWith({int? year, int? month, int? day, int? hour, int? minute, int? second, int? millisecond, int? microsecond, bool? isUtc}) =>
      isUtc ?? this.isUtc
          ? DateTime.utc(year ?? this.year, month ?? this.month, day ?? this.day, hour ?? this.hour, minute ?? this.minute,
              second ?? this.second, millisecond ?? this.millisecond, microsecond ?? this.microsecond)
          : $DateTime._local();
}
