part of 'library.dart';

abstract class $Iterator<E> {
  bool moveNext();
  E get current;
}

/// The collections whose `toString` is running, so that one that contains itself ends.
final _beingPrinted = _Buffer<Object>();

String _bracketed(Object collection, String left, String right, String Function() contents) {
  final depth = _beingPrinted.length;
  for (var i = 0; i < depth; i++) {
    if (identical(_beingPrinted[i], collection)) return '$left...$right';
  }
  _beingPrinted.add(collection);
  try {
    return left + contents() + right;
  } finally {
    _beingPrinted.replace(depth, depth + 1, _Buffer());
  }
}

abstract class $Iterable<E> implements Iterable<E> {
  const $Iterable();

  factory $Iterable.generate(int count, [E Function(int)? generator]) {
    final length = count < 0 ? 0 : count;
    if (length == 0) return $EmptyIterable<E>();
    return _MappedIterable<int, E>(_Indices(() => length), _Conversion(generator ?? ((int index) => index) as E Function(int)));
  }

  static Iterable<T> castFrom<S, T>(Iterable<S> source) => source.map((element) => element as T);

  static String iterableToFullString(Iterable iterable, [String left = '(', String right = ')']) =>
      _bracketed(iterable, left, right, () => _joinAll(iterable, ', '));

  /// Where a long one is cut is the implementation's choice.
  static String iterableToShortString(Iterable iterable, [String left = '(', String right = ')']) =>
      _bracketed(iterable, left, right, () {
        final text = _joinAll(iterable.take(100), ', ');
        if (text.length > 60) _unspecified('the text of a long iterable');
        return text;
      });

  Iterator<E> get iterator;

  Iterable<R> cast<R>() => castFrom<E, R>(this);
  Iterable<T> map<T>(T Function(E) toElement) => _MappedIterable<E, T>(this, _Conversion(toElement));
  Iterable<T> whereType<T>() => _Lazy<T>(() => _ofType<T>());
  Iterable<E> where(bool Function(E) test) => _Lazy<E>(() => _where(test));
  Iterable<T> expand<T>(Iterable<T> Function(E) toElements) => _Lazy<T>(() => _expand<T>(toElements));
  Iterable<E> followedBy(Iterable<E> other) => [this, other].expand((part) => part);
  Iterable<E> takeWhile(bool Function(E) test) => _Lazy<E>(() => _takeWhile(test));
  Iterable<E> skipWhile(bool Function(E) test) => _Lazy<E>(() => _skipWhile(test));

  Iterable<E> take(int count) {
    RangeError.checkNotNegative(count, 'count');
    return _Lazy<E>(() => _take(count));
  }

  Iterable<E> skip(int count) {
    RangeError.checkNotNegative(count, 'count');
    return _Lazy<E>(() => _skip(count));
  }

  Iterable<T> _ofType<T>() sync* {
    for (final element in this) {
      if (element is T) yield element;
    }
  }

  Iterable<E> _where(bool Function(E) test) sync* {
    for (final element in this) {
      if (test(element)) yield element;
    }
  }

  Iterable<T> _expand<T>(Iterable<T> Function(E) toElements) sync* {
    for (final element in this) {
      yield* toElements(element);
    }
  }

  Iterable<E> _takeWhile(bool Function(E) test) sync* {
    for (final element in this) {
      if (!test(element)) return;
      yield element;
    }
  }

  Iterable<E> _skipWhile(bool Function(E) test) sync* {
    var isSkipping = true;
    for (final element in this) {
      isSkipping = isSkipping && test(element);
      if (!isSkipping) yield element;
    }
  }

  Iterable<E> _take(int count) sync* {
    for (final source = iterator; count > 0 && source.moveNext(); count--) {
      yield source.current;
    }
  }

  Iterable<E> _skip(int count) sync* {
    for (final source = iterator; source.moveNext(); count--) {
      if (count <= 0) yield source.current;
    }
  }

  bool contains(Object? value) => any((element) => element == value);
  bool every(bool Function(E) test) => !any((element) => !test(element));

  bool any(bool Function(E) test) {
    for (final element in this) {
      if (test(element)) return true;
    }
    return false;
  }

  void forEach(void Function(E) action) {
    for (final element in this) {
      action(element);
    }
  }

  E reduce(E Function(E, E) combine) {
    final source = iterator;
    var value = source.moveNext() ? source.current : _noElement();
    while (source.moveNext()) {
      value = combine(value, source.current);
    }
    return value;
  }

  T fold<T>(T value, T Function(T, E) combine) {
    for (final element in this) {
      value = combine(value, element);
    }
    return value;
  }

  String join([String separator = '']) => _joinAll(this, separator);
  List<E> toList({bool growable = true}) => $List<E>.of(this, growable: growable);
  Set<E> toSet() => _Set<E>()..addAll(this);
  bool get isEmpty => !iterator.moveNext();
  bool get isNotEmpty => !isEmpty;

  int get length {
    var count = 0;
    for (final source = iterator; source.moveNext();) {
      count++;
    }
    return count;
  }

  E get first {
    final source = iterator;
    return source.moveNext() ? source.current : _noElement();
  }

  E get last => reduce((_, element) => element);

  E get single {
    final source = iterator;
    final element = source.moveNext() ? source.current : _noElement();
    return source.moveNext() ? _tooMany() : element;
  }

  E firstWhere(bool Function(E) test, {E Function()? orElse}) {
    for (final element in this) {
      if (test(element)) return element;
    }
    return (orElse ?? _noElement)();
  }

  E lastWhere(bool Function(E) test, {E Function()? orElse}) {
    bool passes(E element) => _unlessItPrints('which elements `lastWhere` tests', () => test(element));
    final matches = _sparingly(_where(passes).toList);
    return matches.isEmpty ? (orElse ?? _noElement)() : matches.last;
  }

  E singleWhere(bool Function(E) test, {E Function()? orElse}) {
    final matches = _where(test).take(2).toList();
    return matches.isEmpty ? (orElse ?? _noElement)() : matches.single;
  }

  E elementAt(int index) {
    RangeError.checkNotNegative(index, 'index');
    var count = 0;
    for (final source = iterator; source.moveNext(); count++) {
      if (count == index) return source.current;
    }
    throw IndexError.withLength(index, count, indexable: this, name: 'index');
  }

  String toString() => iterableToShortString(this);
}

String _joinAll(Iterable<Object?> elements, String separator) {
  final parts = _Buffer<String>();
  for (final element in elements) {
    parts.add('$element');
  }
  return _join(parts, separator);
}

class _Lazy<E> extends $Iterable<E> {
  final Iterable<E> Function() _elements;

  _Lazy(this._elements);

  Iterator<E> get iterator => _elements().iterator;
  int get length => _sparingly(() => super.length);
  bool get isEmpty => _sparingly(() => super.isEmpty);
  E get last => _sparingly(() => super.last);
  E elementAt(int index) => _sparingly(() => super.elementAt(index));
}

class $EmptyIterable<E> extends $Iterable<E> {
  const $EmptyIterable();

  Iterator<E> get iterator => <E>[].iterator;
}

/// Converts no element that is not asked for.
class _MappedIterable<S, E> extends $Iterable<E> {
  final Iterable<S> _source;
  final _Conversion<S, E> _convert;

  _MappedIterable(this._source, this._convert);

  Iterator<E> get iterator => _MappedIterator<S, E>(_source.iterator, _convert);
  int get length => _convert.sparing(_source).length;
  bool get isEmpty => _convert.sparing(_source).isEmpty;
  E get last => _convert(_convert.sparing(_source).last);
  E get single => _convert(_convert.sparing(_source).single);
  E elementAt(int index) => _convert(_convert.sparing(_source).elementAt(index));
  Iterable<E> skip(int count) => _MappedIterable<S, E>(_convert.sparing(_source).skip(count), _convert);
  Iterable<E> take(int count) => _MappedIterable<S, E>(_source.take(count), _convert);
}

class _MappedIterator<S, E> implements Iterator<E> {
  final Iterator<S> _source;
  final _Conversion<S, E> _convert;
  E? _current;

  _MappedIterator(this._source, this._convert);

  E get current => _current as E;

  bool moveNext() {
    final moved = _source.moveNext();
    _current = moved ? _convert(_source.current) : null;
    return moved;
  }
}

/// A view of something with a length and an index.
abstract class _IndexedIterable<E> extends $Iterable<E> {
  E _at(int index);

  bool get isEmpty => length == 0;
  E get last => isEmpty ? _noElement() : _at(length - 1);
  E elementAt(int index) => _at(IndexError.check(index, length, indexable: this));
  Iterator<E> get iterator => _IndexIterator<E>(this);
}

class _Indices extends _IndexedIterable<int> {
  final int Function() _count;

  _Indices(this._count);

  int get length => _count();
  int _at(int index) => index;
}

class _IndexIterator<E> implements Iterator<E> {
  final Iterable<E> _source;
  final int _length;
  int _next = 0;
  E? _current;

  _IndexIterator(this._source) : _length = _source.length;

  E get current => _current as E;

  bool moveNext() {
    if (_source.length != _length) throw _BuiltInModificationError();
    final moved = _next < _length;
    _current = moved ? _source.elementAt(_next++) : null;
    return moved;
  }
}

extension $NullableIterableExtensions<T extends Object> on Iterable<T?> {
  Iterable<T> get nonNulls => whereType<T>();
}

extension $IterableExtensions<T> on Iterable<T> {
  T? get lastOrNull => _sparingly(() => fold<T?>(null, (_, element) => element));
  T? elementAtOrNull(int index) => skip(index).firstOrNull;

  T? get firstOrNull {
    final source = iterator;
    return source.moveNext() ? source.current : null;
  }

  T? get singleOrNull {
    final start = take(2).toList();
    return start.length == 1 ? start[0] : null;
  }

  Iterable<(int, T)> get indexed => _Lazy(() sync* {
        var index = 0;
        for (final element in this) {
          yield (index++, element);
        }
      });
}

/// Appends the elements of an iterable, or the keys and values of a map, to a collection literal's.
void _spread(_Buffer<Object?> items, Object source) {
  if (source is Map) {
    source.forEach((key, value) => items..add(key)..add(value));
  } else {
    for (final element in source as Iterable) {
      items.add(element);
    }
  }
}
