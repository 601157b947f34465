part of 'library.dart';

external int _indexOf(Object text, String part, int start);
external String _fromCharCode(int code);
external String _join(_Buffer<String> parts, String separator);

abstract class $Pattern {
  Iterable<Match> allMatches(String string, [int start = 0]);
  Match? matchAsPrefix(String string, [int start = 0]);
}

abstract class $Match {
  int get start;
  int get end;
  String? group(int group);
  List<String?> groups(List<int> groupIndices);
}

class _StringMatch implements Match {
  final int start;
  final String input, pattern;

  _StringMatch(this.start, this.input, this.pattern);

  int get end => start + pattern.length;
  int get groupCount => 0;
  String group(int group) => group == 0 ? pattern : throw RangeError.value(group);
  String operator [](int index) => group(index);
  List<String> groups(List<int> indices) => [for (final index in indices) group(index)];
}

abstract class $String implements Comparable<String>, Pattern {
  factory $String.fromCharCode(int charCode) => _fromCharCode(charCode) as $String;
  factory $String.fromEnvironment(String name, {String defaultValue = ''}) => _fromEnvironment(defaultValue);

  factory $String.fromCharCodes(Iterable<int> charCodes, [int start = 0, int? end]) {
    RangeError.checkNotNegative(start, 'start');
    if (end != null) charCodes = charCodes.take(start + RangeError.checkNotNegative(end - start, 'end'));
    return charCodes.skip(start).map(_fromCharCode).join() as $String;
  }

  external int get length;
  external bool operator ==(Object other);
  external String operator [](int index);
  external String operator +(String other);
  external String operator *(int times);
  external int codeUnitAt(int index);
  external int compareTo(String other);
  external bool endsWith(String other);
  external String substring(int start, [int? end]);
  external String trim();
  external String trimLeft();
  external String trimRight();
  external String toLowerCase();
  external String toUpperCase();

  String toString() => this as String;
  bool get isEmpty => length == 0;
  bool get isNotEmpty => length != 0;
  List<int> get codeUnits => _CodeUnits(toString());
  Runes get runes => Runes(toString());
  String padLeft(int width, [String padding = ' ']) => width <= length ? toString() : padding * (width - length) + toString();
  String padRight(int width, [String padding = ' ']) => width <= length ? toString() : this + padding * (width - length);

  int _position(int index) => RangeError.checkValueInInterval(index, 0, length);

  Iterable<Match> allMatches(String string, [int start = 0]) =>
      _matches(string, RangeError.checkValueInInterval(start, 0, string.length));

  Iterable<Match> _matches(String string, int start) sync* {
    for (var at = _indexOf(string, toString(), start); at >= 0; at = _indexOf(string, toString(), at + (isEmpty ? 1 : length))) {
      yield _StringMatch(at, string, toString());
    }
  }

  Match? matchAsPrefix(String string, [int start = 0]) =>
      string.startsWith(toString(), start) ? _StringMatch(start, string, toString()) : null;

  bool startsWith(Pattern pattern, [int index = 0]) => pattern is String
      ? _indexOf(this, pattern, _position(index)) == index
      : pattern.matchAsPrefix(toString(), _position(index)) != null;

  bool contains(Pattern other, [int startIndex = 0]) => indexOf(other, startIndex) >= 0;

  int indexOf(Pattern pattern, [int start = 0]) {
    if (pattern is String) return _indexOf(this, pattern, _position(start));
    if (pattern is RegExp) return pattern.allMatches(toString(), _position(start)).firstOrNull?.start ?? -1;
    for (var at = _position(start); at <= length; at++) {
      if (startsWith(pattern, at)) return at;
    }
    return -1;
  }

  int lastIndexOf(Pattern pattern, [int? start]) {
    var at = _position(start ?? length);
    while (at >= 0 && !startsWith(pattern, at)) {
      at--;
    }
    return at;
  }

  String replaceRange(int start, int? end, String replacement) =>
      substring(0, start) + replacement + substring(RangeError.checkValidRange(start, end, length));

  String replaceFirst(Pattern from, String to, [int startIndex = 0]) => replaceFirstMapped(from, (_) => to, startIndex);

  String replaceFirstMapped(Pattern from, String Function(Match) replace, [int startIndex = 0]) {
    for (final match in from.allMatches(toString(), _position(startIndex))) {
      return replaceRange(match.start, match.end, replace(match));
    }
    return toString();
  }

  String replaceAll(Pattern from, String replace) => splitMapJoin(from, onMatch: (_) => replace);
  String replaceAllMapped(Pattern from, String Function(Match) replace) => splitMapJoin(from, onMatch: replace);

  String splitMapJoin(Pattern pattern, {String Function(Match)? onMatch, String Function(String)? onNonMatch}) {
    final parts = _Buffer<String>();
    void between(String text) => parts.add(onNonMatch == null ? text : onNonMatch(text));
    var done = 0;
    for (final match in pattern.allMatches(toString())) {
      between(substring(done, match.start));
      parts.add(onMatch == null ? match[0] : onMatch(match));
      done = match.end;
    }
    between(substring(done));
    return _join(parts, '');
  }

  List<String> split(Pattern pattern) {
    final parts = <String>[];
    var done = 0;
    for (final match in pattern.allMatches(toString())) {
      if (isEmpty) return parts;
      final isEmptyAtEdge = match.start == match.end && (match.start == done || match.start == length);
      if (isEmptyAtEdge) continue;
      parts.add(substring(done, match.start));
      done = match.end;
    }
    return parts..add(substring(done));
  }
}

class _CodeUnits extends _UnmodifiableList<int> {
  final String _string;

  _CodeUnits(this._string);

  int get length => _string.length;
  int operator [](int index) => _string.codeUnitAt(index);
}

class $Runes extends $Iterable<int> {
  final String string;

  $Runes(this.string);

  $RuneIterator get iterator => $RuneIterator(string);
}

class $RuneIterator implements Iterator<int> {
  final String string;
  int _start, _end;

  $RuneIterator(String string) : this.at(string, 0);

  $RuneIterator.at(this.string, int index) : _start = index, _end = index {
    reset(index);
  }

  bool _isPairAt(int index) =>
      index >= 0 && index + 1 < string.length && string.codeUnitAt(index) >> 10 == 0x36 && string.codeUnitAt(index + 1) >> 10 == 0x37;

  int get currentSize => _end - _start;
  String get currentAsString => string.substring(_start, _end);
  int get rawIndex => currentSize == 0 ? -1 : _start;

  int get current => switch (currentSize) {
        0 => -1,
        1 => string.codeUnitAt(_start),
        _ => 0x10000 + ((string.codeUnitAt(_start) & 0x3ff) << 10) + (string.codeUnitAt(_start + 1) & 0x3ff),
      };

  set rawIndex(int index) {
    reset(IndexError.check(index, string.length));
    moveNext();
  }

  void reset([int rawIndex = 0]) {
    RangeError.checkValueInInterval(rawIndex, 0, string.length);
    if (_isPairAt(rawIndex - 1)) throw ArgumentError.value(rawIndex, 'rawIndex', 'Inside a surrogate pair');
    _start = _end = rawIndex;
  }

  bool moveNext() {
    _start = _end;
    if (_end < string.length) _end += _isPairAt(_end) ? 2 : 1;
    return currentSize > 0;
  }

  bool movePrevious() {
    _end = _start;
    if (_start > 0) _start -= _isPairAt(_start - 2) ? 2 : 1;
    return currentSize > 0;
  }
}

abstract class $StringSink {}

class $StringBuffer implements StringBuffer, StringSink {
  String _text;

  $StringBuffer([Object content = '']) : _text = '$content';

  int get length => _text.length;
  bool get isEmpty => length == 0;
  bool get isNotEmpty => !isEmpty;
  void writeCharCode(int charCode) => _text += _fromCharCode(charCode);
  void clear() => _text = '';
  String toString() => _text;

  void write(Object? object) {
    final text = '$object';
    _text += text;
  }

  void writeln([Object? object = '']) {
    write(object);
    write('\n');
  }

  void writeAll(Iterable<dynamic> objects, [String separator = '']) {
    var isFirst = true;
    for (final object in objects) {
      if (!isFirst && separator.isNotEmpty) write(separator);
      write(object);
      isFirst = false;
    }
  }
}
