part of 'library.dart';

/// Every member in terms of `add`, `contains`, `lookup`, `remove`, `iterator`, `length` and `toSet`.
abstract class $Set<E> extends $Iterable<E> implements Set<E> {
  const $Set._();

  factory $Set.unmodifiable(Iterable<E> elements) => $UnmodifiableSetView<E>({...elements});

  static Set<T> castFrom<S, T>(Set<S> source, {Set<R> Function<R>()? newSet}) => _CastSet<S, T>(source);

  bool add(E value);
  bool remove(Object? value);
  E? lookup(Object? object);

  /// Throws if the set does not let itself be changed.
  void _checkMutable() {}

  Set<R> cast<R>() => castFrom<E, R>(this);
  bool get isEmpty => length == 0;
  bool containsAll(Iterable<Object?> other) => other.every(contains);
  Set<E> union(Set<E> other) => toSet()..addAll(other);
  Set<E> intersection(Set<Object?> other) => toSet()..retainWhere(other.contains);
  Set<E> difference(Set<Object?> other) => toSet()..removeWhere(other.contains);
  void clear() => removeAll(toList());
  void removeWhere(bool Function(E) test) => removeAll(where(test).toList());
  void retainWhere(bool Function(E) test) => removeWhere((element) => !test(element));
  void retainAll(Iterable<Object?> elements) => removeAll(toSet()..removeAll(elements));
  String toString() => Iterable.iterableToFullString(this, '{', '}');

  void addAll(Iterable<E> elements) {
    _checkMutable();
    for (final element in elements) {
      add(element);
    }
  }

  void removeAll(Iterable<Object?> elements) {
    _checkMutable();
    for (final element in elements) {
      remove(element);
    }
  }
}

abstract class $SetBase<E> extends $Set<E> {
  const $SetBase() : super._();

  static String setToString(Set set) => Iterable.iterableToFullString(set, '{', '}');
}

class $UnmodifiableSetView<E> extends $SetBase<E> {
  final Set<E> _source;

  $UnmodifiableSetView(this._source);

  int get length => _source.length;
  Iterator<E> get iterator => _source.iterator;
  bool contains(Object? value) => _source.contains(value);
  E? lookup(Object? object) => _source.lookup(object);
  Set<E> toSet() => _source.toSet();
  void _checkMutable() => _unmodifiable();
  bool add(E value) => _unmodifiable();
  bool remove(Object? value) => _unmodifiable();
}

class _CastSet<S, E> extends $SetBase<E> {
  final Set<S> _source;

  _CastSet(this._source);

  int get length => _source.length;
  Iterator<E> get iterator => Iterable.castFrom<S, E>(_source).iterator;
  bool contains(Object? value) => _source.contains(value);
  E? lookup(Object? object) => _source.lookup(object) as E?;
  bool add(E value) => _source.add(value as S);
  bool remove(Object? value) => _source.remove(value);
}

abstract class _TableSet<E> extends $Set<E> {
  final _table = _HashTable<E, Null>();
  final _Keys _keys;

  _TableSet(this._keys) : super._();

  int get length => _table.length;
  Iterator<E> get iterator => _TableIterator<E>(_table, _keys);
  bool contains(Object? value) => _keys.slotOf(_table, value) >= 0;

  E? lookup(Object? object) {
    final slot = _keys.slotOf(_table, object);
    return slot < 0 ? null : _table.keyAt(slot);
  }

  bool add(E value) {
    _checkMutable();
    final hash = _keys.hash(value), isNew = _keys.find(_table, value, hash) < 0;
    if (isNew) _table.insert(hash, value, null);
    return isNew;
  }

  bool remove(Object? value) {
    _checkMutable();
    final slot = _keys.slotOf(_table, value);
    if (slot >= 0) _table.removeAt(slot);
    return slot >= 0;
  }

  void clear() {
    _checkMutable();
    _clearTable(_table);
  }
}

abstract class $LinkedHashSet<E> implements $Set<E> {
  factory $LinkedHashSet({bool Function(E, E)? equals, int Function(E)? hashCode, bool Function(dynamic)? isValidKey}) =>
      _Set<E>._(_Keys.custom(true, equals, hashCode, isValidKey, (key) => key is E));
  factory $LinkedHashSet.identity() => _Set<E>._(_Keys.identity(true));
  factory $LinkedHashSet.from(Iterable<dynamic> elements) => _Set<E>()..addAll(Iterable.castFrom(elements));
  factory $LinkedHashSet.of(Iterable<E> elements) => _Set<E>()..addAll(elements);
}

class _Set<E> extends _TableSet<E> implements $LinkedHashSet<E> {
  _Set() : super(const _Keys(true));
  _Set._(super._keys);

  Set<E> toSet() => _Set<E>._(_keys)..addAll(this);
}

/// A set becomes one of these when it is made a constant.
class _ConstSet<E> extends _Set<E> {
  void _checkMutable() => _unmodifiable();
}

class $HashSet<E> extends _TableSet<E> {
  $HashSet._([super._keys = const _Keys(false)]);

  factory $HashSet({bool Function(E, E)? equals, int Function(E)? hashCode, bool Function(dynamic)? isValidKey}) =>
      $HashSet._(_Keys.custom(false, equals, hashCode, isValidKey, (key) => key is E));
  factory $HashSet.identity() => $HashSet._(_Keys.identity(false));
  factory $HashSet.from(Iterable<dynamic> elements) => $HashSet._()..addAll(Iterable.castFrom(elements));
  factory $HashSet.of(Iterable<E> elements) => $HashSet._()..addAll(elements);

  Set<E> toSet() => $HashSet<E>._(_keys)..addAll(this);
}

Set<E> _setLiteral<E>(_Buffer<E> elements) => _Set<E>()..addAll(_GrowableList<E>._(elements));
