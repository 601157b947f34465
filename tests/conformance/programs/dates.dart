void main() {
  for (final year in [-271820, -1, 0, 1900, 1969, 1970, 2000, 2024, 10000]) {
    for (final (month, day) in [(1, 1), (2, 29), (3, 0), (12, 31), (14, -3)]) {
      final date = DateTime.utc(year, month, day, 23, 59, 60, -1, year % 2);
      print([date, date.toIso8601String(), date.weekday, date.microsecondsSinceEpoch]);
    }
  }
  final moon = DateTime.parse('1969-07-20T21:18:04.25+01:00');
  print([moon, moon.add(const Duration(days: 365)), moon.difference(DateTime.utc(1970)), moon.copyWith(month: 2, day: 30)]);
  print([moon == DateTime.fromMillisecondsSinceEpoch(moon.millisecondsSinceEpoch, isUtc: true), moon.isBefore(DateTime.utc(1970))]);
  print([DateTime.tryParse('20120227 132700z'), DateTime.tryParse('yesterday')]);
}
