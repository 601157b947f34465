part of 'library.dart';

typedef _Comparison<K> = int Function(K, K);

/// Keys in order. No program can see the shape of a splay tree but by the comparisons that it makes.
class _SortedKeys<K> {
  final keys = <K>[];
  final _Comparison<K>? compare;
  final bool Function(dynamic)? isValidKey;
  int changes = 0;

  static const _calls = 'which keys a splay tree compares';

  _SortedKeys(this.compare, this.isValidKey);

  Iterator<K> get iterator => _GuardedIterator<K>(keys, () => changes);

  int _order(K a, K b) => _openIfItThrows(
      _calls, () => _unlessItPrints(_calls, () => compare?.call(a, b) ?? Comparable.compare(a as Comparable, b as Comparable)));

  /// Its index; or if it is absent, the complement of the index that it would get.
  int place(K key) {
    var (low, high) = (0, keys.length);
    // A key that cannot be compared is refused even by an empty tree.
    if (high == 0) _order(key, key);
    while (low < high) {
      final middle = (low + high) >> 1, order = _order(keys[middle], key);
      if (order == 0) return middle;
      order < 0 ? low = middle + 1 : high = middle;
    }
    return -1 - low;
  }

  int indexOf(Object? key) => (isValidKey?.call(key) ?? key is K) && (keys.isNotEmpty || _choosesOtherwise(_calls)) ? place(key as K) : -1;
  void insert(int place, K key) => (this..changes += 1).keys.insert(-1 - place, key);
  void removeAt(int index) => (this..changes += 1).keys.removeAt(index);
  void clear() => (this..changes += 1).keys.clear();
}

class $SplayTreeMap<K, V> extends $MapBase<K, V> {
  final _SortedKeys<K> _sorted;
  final _values = <V>[];

  $SplayTreeMap([_Comparison<K>? compare, bool Function(dynamic)? isValidKey]) : _sorted = _SortedKeys(compare, isValidKey);

  factory $SplayTreeMap.from(Map<Object?, Object?> other, [_Comparison<K>? compare, bool Function(dynamic)? isValidKey]) =>
      $SplayTreeMap<K, V>(compare, isValidKey).._addCast(other);

  factory $SplayTreeMap.of(Map<K, V> other, [_Comparison<K>? compare, bool Function(dynamic)? isValidKey]) =>
      $SplayTreeMap<K, V>(compare, isValidKey)..addAll(other);

  factory $SplayTreeMap.fromIterables(Iterable<K> keys, Iterable<V> values, [_Comparison<K>? compare, bool Function(dynamic)? isValidKey]) =>
      $SplayTreeMap<K, V>(compare, isValidKey).._addPairs(keys, values);

  factory $SplayTreeMap.fromIterable(Iterable iterable,
          {K Function(dynamic)? key, V Function(dynamic)? value, _Comparison<K>? compare, bool Function(dynamic)? isValidKey}) =>
      $SplayTreeMap<K, V>(compare, isValidKey).._addMapped(iterable, key, value);

  int get length => _values.length;
  Iterable<K> get keys => _SortedKeyView<K>(_sorted);
  bool containsKey(Object? key) => _sorted.indexOf(key) >= 0;
  K? firstKey() => _sorted.keys.firstOrNull;
  K? lastKey() => _sorted.keys.lastOrNull;

  K? lastKeyBefore(K key) {
    final place = isEmpty ? 0 : _sorted.place(key), index = (place < 0 ? -1 - place : place) - 1;
    return index < 0 ? null : _sorted.keys[index];
  }

  K? firstKeyAfter(K key) {
    final place = isEmpty ? 0 : _sorted.place(key);
    return _sorted.keys.elementAtOrNull(place < 0 ? -1 - place : place + 1);
  }

  V? operator [](Object? key) {
    final index = _sorted.indexOf(key);
    return index < 0 ? null : _values[index];
  }

  void operator []=(K key, V value) {
    final place = _sorted.place(key);
    if (place >= 0) {
      _values[place] = value;
    } else {
      _sorted.insert(place, key);
      _values.insert(-1 - place, value);
    }
  }

  V? remove(Object? key) {
    final index = _sorted.indexOf(key);
    if (index < 0) return null;
    _sorted.removeAt(index);
    return _values.removeAt(index);
  }

  void clear() => (this.._sorted.clear())._values.clear();
}

class _SortedKeyView<K> extends $Iterable<K> {
  final _SortedKeys<K> _sorted;

  _SortedKeyView(this._sorted);

  int get length => _sorted.keys.length;
  Iterator<K> get iterator => _sorted.iterator;
  bool contains(Object? element) => _sorted.indexOf(element) >= 0;
  Set<K> toSet() => $SplayTreeSet<K>.of(this, _sorted.compare, _sorted.isValidKey);
}

class $SplayTreeSet<E> extends $SetBase<E> {
  final _SortedKeys<E> _sorted;

  $SplayTreeSet([_Comparison<E>? compare, bool Function(dynamic)? isValidKey]) : _sorted = _SortedKeys(compare, isValidKey);

  factory $SplayTreeSet.from(Iterable elements, [_Comparison<E>? compare, bool Function(dynamic)? isValidKey]) =>
      $SplayTreeSet<E>.of(Iterable.castFrom(elements), compare, isValidKey);

  factory $SplayTreeSet.of(Iterable<E> elements, [_Comparison<E>? compare, bool Function(dynamic)? isValidKey]) =>
      $SplayTreeSet<E>(compare, isValidKey)..addAll(elements);

  int get length => _sorted.keys.length;
  Iterator<E> get iterator => _sorted.iterator;
  E get last => _sorted.keys.last;
  bool contains(Object? element) => _sorted.indexOf(element) >= 0;
  void clear() => _sorted.clear();
  Set<E> toSet() => _SortedKeyView<E>(_sorted).toSet();

  E? lookup(Object? object) {
    final index = _sorted.indexOf(object);
    return index < 0 ? null : _sorted.keys[index];
  }

  bool add(E element) {
    final place = _sorted.place(element);
    if (place < 0) _sorted.insert(place, element);
    return place < 0;
  }

  void retainAll(Iterable<Object?> elements) {
    final kept = {for (final element in elements) _sorted.indexOf(element)};
    for (var index = length - 1; index >= 0; index--) {
      if (!kept.contains(index)) _sorted.removeAt(index);
    }
  }

  bool remove(Object? object) {
    final index = _sorted.indexOf(object);
    if (index >= 0) _sorted.removeAt(index);
    return index >= 0;
  }
}
