part of 'library.dart';

/// What is wrong with the pattern, if anything.
external String? _regExpError(String pattern, String flags);

/// The names of its groups, with null for each that has none.
external _Buffer<String?> _regExpGroups(String pattern);

/// Where each group starts and ends, or -1 twice, in the first match from [start] on. Empty if there is none.
external _Buffer<int> _regExpMatch(String pattern, String flags, String input, int start, bool isPrefix);

abstract class $RegExp implements Pattern {
  factory $RegExp(String source, {bool multiLine = false, bool caseSensitive = true, bool unicode = false, bool dotAll = false}) {
    final flags = '${caseSensitive ? '' : 'i'}${multiLine ? 'm' : ''}${dotAll ? 's' : ''}${unicode ? 'u' : ''}';
    if (_regExpError(source, flags) case final error?) throw _BuiltInFormatException(error, source);
    return _RegExp(source, flags);
  }

  RegExpMatch? firstMatch(String input);
  bool hasMatch(String input);
  String? stringMatch(String input);

  static String escape(String text) => text.split('').map((unit) => r'\^$.*+?()[]{}|'.contains(unit) ? '\\$unit' : unit).join();
}

class _RegExp implements $RegExp, RegExp {
  final String pattern, _flags;

  _RegExp(this.pattern, this._flags);

  bool get isCaseSensitive => !_flags.contains('i');
  bool get isMultiLine => _flags.contains('m');
  bool get isDotAll => _flags.contains('s');
  bool get isUnicode => _flags.contains('u');

  bool operator ==(Object other) {
    final isAlike = other is _RegExp && pattern == other.pattern && _flags == other._flags;
    if (isAlike && !identical(this, other)) _unspecified('whether two like regular expressions are equal');
    return isAlike;
  }

  int get hashCode => pattern.hashCode;

  String toString() {
    _unspecified('the text of a regular expression');
    return 'RegExp: pattern=$pattern flags=$_flags';
  }

  RegExpMatch? _match(String input, int start, bool isPrefix) {
    final bounds = _regExpMatch(pattern, _flags, input, start, isPrefix);
    return bounds.length == 0 ? null : _RegExpMatch(this, input, bounds);
  }

  RegExpMatch? firstMatch(String input) => _match(input, 0, false);
  bool hasMatch(String input) => firstMatch(input) != null;
  String? stringMatch(String input) => firstMatch(input)?[0];
  Match? matchAsPrefix(String string, [int start = 0]) => _match(string, RangeError.checkValueInInterval(start, 0, string.length), true);

  Iterable<RegExpMatch> allMatches(String input, [int start = 0]) =>
      _matches(input, RangeError.checkValueInInterval(start, 0, input.length));

  Iterable<RegExpMatch> _matches(String input, int from) sync* {
    while (from <= input.length) {
      final match = _match(input, from, false);
      if (match == null) return;
      yield match;
      from = match.end;
      if (match.start == from) from += isUnicode && $RuneIterator(input)._isPairAt(from) ? 2 : 1;
    }
  }
}

abstract class $RegExpMatch implements Match {}

class _RegExpMatch implements RegExpMatch {
  final RegExp pattern;
  final String input;
  final _Buffer<int> _bounds;

  _RegExpMatch(this.pattern, this.input, this._bounds);

  int get start => _bounds[0];
  int get end => _bounds[1];
  int get groupCount => _bounds.length ~/ 2 - 1;
  String? operator [](int index) => group(index);
  List<String?> groups(List<int> indices) => [for (final index in indices) group(index)];

  String? group(int group) {
    final start = _bounds[2 * RangeError.checkValueInInterval(group, 0, groupCount)];
    return start < 0 ? null : input.substring(start, _bounds[2 * group + 1]);
  }

  Map<String, int> get _numbers {
    final names = _regExpGroups(pattern.pattern);
    return {for (var index = 0; index < names.length; index++) if (names[index] case final name?) name: index + 1};
  }

  Iterable<String> get groupNames => _numbers.keys;
  String? namedGroup(String name) => group(_numbers[name] ?? (throw ArgumentError(_unspecifiedText('No group is called $name'))));
}
