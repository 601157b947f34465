part of 'library.dart';

class $MapEntry<K, V> {
  final K key;
  final V value;

  const $MapEntry._(this.key, this.value);
  const factory $MapEntry(K key, V value) = $MapEntry<K, V>._;

  String toString() => 'MapEntry($key: $value)';
}

/// Every member in terms of `keys`, `[]`, `[]=`, `remove` and `clear`, which is what `MapBase` offers.
abstract class $Map<K, V> implements Map<K, V> {
  const $Map._();

  factory $Map() => _Map<K, V>();
  factory $Map.unmodifiable(Map<dynamic, dynamic> other) => $UnmodifiableMapView<K, V>(Map<K, V>.from(other));

  factory $Map.fromEntries(Iterable<MapEntry<K, V>> entries) => _Map<K, V>()..addEntries(entries);

  static Map<K2, V2> castFrom<K, V, K2, V2>(Map<K, V> source) => _CastMap<K, V, K2, V2>(source);

  Iterable<K> get keys;
  V? operator [](Object? key);
  void operator []=(K key, V value);
  V? remove(Object? key);
  void clear();

  /// Throws if the map does not let itself be changed.
  void _checkMutable() {}

  Map<RK, RV> cast<RK, RV>() => castFrom<K, V, RK, RV>(this);
  int get length => keys.length;
  bool get isEmpty => length == 0;
  bool get isNotEmpty => !isEmpty;
  Iterable<V> get values => keys.map((key) => this[key] as V);
  Iterable<MapEntry<K, V>> get entries => keys.map((key) => MapEntry<K, V>(key, this[key] as V));
  bool containsKey(Object? key) => keys.contains(key);
  bool containsValue(Object? value) => values.contains(value);
  String toString() => $MapBase.mapToString(this);

  Map<K2, V2> map<K2, V2>(MapEntry<K2, V2> Function(K, V) convert) =>
      Map<K2, V2>.fromEntries(entries.map((entry) => convert(entry.key, entry.value)));

  void forEach(void Function(K, V) action) {
    for (final key in keys) {
      action(key, this[key] as V);
    }
  }

  void addAll(Map<K, V> other) {
    _checkMutable();
    other.forEach((key, value) => this[key] = value);
  }

  void addEntries(Iterable<MapEntry<K, V>> newEntries) {
    _checkMutable();
    for (final entry in newEntries) {
      this[entry.key] = entry.value;
    }
  }

  V putIfAbsent(K key, V Function() ifAbsent) {
    _checkMutable();
    return containsKey(key) ? this[key] as V : this[key] = ifAbsent();
  }

  V update(K key, V Function(V) update, {V Function()? ifAbsent}) {
    _checkMutable();
    if (containsKey(key)) return this[key] = update(this[key] as V);
    return this[key] = ifAbsent == null ? throw ArgumentError.value(key, 'key', 'Key not in map.') : ifAbsent();
  }

  void updateAll(V Function(K, V) update) {
    _checkMutable();
    forEach((key, value) => this[key] = update(key, value));
  }

  void removeWhere(bool Function(K, V) test) {
    _checkMutable();
    keys.where((key) => test(key, this[key] as V)).toList().forEach(remove);
  }

  void _addCast(Map<dynamic, dynamic> other) => other.forEach((key, value) => this[key as K] = value as V);

  void _addMapped(Iterable elements, K Function(dynamic)? key, V Function(dynamic)? value) {
    for (final element in elements) {
      this[key == null ? element : key(element)] = value == null ? element : value(element);
    }
  }

  void _addPairs(Iterable<K> keys, Iterable<V> values) {
    final rest = values.iterator;
    for (final key in keys) {
      this[key] = rest.moveNext() ? rest.current : throw ArgumentError('Iterables do not have same length.');
    }
    if (rest.moveNext()) throw ArgumentError('Iterables do not have same length.');
  }
}

abstract class $MapBase<K, V> extends $Map<K, V> {
  const $MapBase() : super._();

  static String mapToString(Map<Object?, Object?> map) => _bracketed(map, '{', '}', () {
        final parts = _Buffer<String>();
        map.forEach((key, value) => parts.add('$key: $value'));
        return _join(parts, ', ');
      });
}

abstract class $UnmodifiableMapBase<K, V> extends $MapBase<K, V> {
  void _checkMutable() => _unmodifiable();
  void operator []=(K key, V value) => _unmodifiable();
  V? remove(Object? key) => _unmodifiable();
  void clear() => _unmodifiable();
}

class $MapView<K, V> extends $Map<K, V> {
  final Map<K, V> _map;

  const $MapView(this._map) : super._();

  Iterable<K> get keys => _map.keys;
  bool containsKey(Object? key) => _map.containsKey(key);
  V? operator [](Object? key) => _map[key];
  void operator []=(K key, V value) => (this.._checkMutable())._map[key] = value;
  V? remove(Object? key) => (this.._checkMutable())._map.remove(key);
  void clear() => (this.._checkMutable())._map.clear();
}

class $UnmodifiableMapView<K, V> extends $MapView<K, V> {
  $UnmodifiableMapView(super.map);

  void _checkMutable() => _unmodifiable();
}

class _CastMap<SK, SV, K, V> extends $MapBase<K, V> {
  final Map<SK, SV> _source;

  _CastMap(this._source);

  Iterable<K> get keys => _source.keys.cast<K>();
  bool containsKey(Object? key) => _source.containsKey(key);
  V? operator [](Object? key) => _source[key] as V?;
  void operator []=(K key, V value) => _source[key as SK] = value as SV;
  V? remove(Object? key) => _source.remove(key) as V?;
  void clear() => _source.clear();
}

/// When two keys are the same, and whether the order of keys can be relied on.
class _Keys {
  final bool isOrdered;

  const _Keys(this.isOrdered);

  factory _Keys.custom(bool isOrdered, Function? equals, Function? hash, bool Function(dynamic)? isValid, bool Function(dynamic) hasKeyType) =>
      equals == null && hash == null && isValid == null ? _Keys(isOrdered) : _CustomKeys(isOrdered, equals, hash, isValid ?? hasKeyType);

  factory _Keys.identity(bool isOrdered) => _CustomKeys(isOrdered, identical, identityHashCode, (_) => true);

  static const _calls = 'when a map or a set calls `hashCode` and `==`';

  int hash(Object? key) => _unlessItPrints(_calls, () => codeOf(key));

  int find(_HashTable<Object?, Object?> table, Object? key, int hash) {
    var slot = table.candidate(hash, -1);
    while (slot >= 0 && !_unlessItPrints(_calls, () => equal(key, table.keyAt(slot)))) {
      slot = table.candidate(hash, slot);
    }
    return slot;
  }

  int codeOf(Object? key) => key.hashCode;
  bool equal(Object? a, Object? b) => a == b;
  int slotOf(_HashTable<Object?, Object?> table, Object? key) => find(table, key, hash(key));
}

class _CustomKeys extends _Keys {
  final Function? _equals, _hash;
  final bool Function(dynamic) _isValid;

  _CustomKeys(super.isOrdered, this._equals, this._hash, this._isValid);

  int codeOf(Object? key) => _hash == null ? key.hashCode : _hash(key);
  bool equal(Object? a, Object? b) => _equals == null ? a == b : _equals(a, b);
  int slotOf(_HashTable<Object?, Object?> table, Object? key) => _isValid(key) ? find(table, key, hash(key)) : -1;
}

/// Gives the keys.
class _TableIterator<E> implements Iterator<E> {
  final _HashTable<dynamic, dynamic> _table;
  final int _version;
  int _slot = -1;
  E? _current;

  _TableIterator(this._table, _Keys keys) : _version = _table.version {
    if (!keys.isOrdered) _unspecified('the order of a HashMap or HashSet, or of named arguments');
  }

  E get current => _current as E;
  E _read(int slot) => _table.keyAt(slot);

  bool moveNext() {
    if (_table.version != _version) throw _BuiltInModificationError();
    final next = _table.slotAfter(_slot);
    _current = next < 0 ? null : _read(_slot = next);
    return next >= 0;
  }
}

class _ValueIterator<V> extends _TableIterator<V> {
  _ValueIterator(super._table, super.keys);

  V _read(int slot) => _table.valueAt(slot);
}

class _EntryIterator<K, V> extends _TableIterator<MapEntry<K, V>> {
  _EntryIterator(super._table, super.keys);

  MapEntry<K, V> _read(int slot) => MapEntry<K, V>(_table.keyAt(slot), _table.valueAt(slot));
}

void _clearTable(_HashTable<Object?, Object?> table) {
  for (var slot = table.slotAfter(-1); slot >= 0; slot = table.slotAfter(slot)) {
    table.removeAt(slot);
  }
}

abstract class _TableView<E> extends $Iterable<E> {
  final _TableMap<Object?, Object?> _map;

  _TableView(this._map);

  int get length => _map.length;
}

class _KeyView<K> extends _TableView<K> {
  _KeyView(super._map);

  Iterator<K> get iterator => _TableIterator<K>(_map._table, _map._keys);
}

class _ValueView<V> extends _TableView<V> {
  _ValueView(super._map);

  Iterator<V> get iterator => _ValueIterator<V>(_map._table, _map._keys);
}

class _EntryView<K, V> extends _TableView<MapEntry<K, V>> {
  _EntryView(super._map);

  Iterator<MapEntry<K, V>> get iterator => _EntryIterator<K, V>(_map._table, _map._keys);
}

abstract class _TableMap<K, V> extends $Map<K, V> {
  final _table = _HashTable<K, V>();
  final _Keys _keys;

  _TableMap(this._keys) : super._();

  int get length => _table.length;
  Iterable<K> get keys => _KeyView<K>(this);
  Iterable<V> get values => _ValueView<V>(this);
  Iterable<MapEntry<K, V>> get entries => _EntryView<K, V>(this);
  bool containsKey(Object? key) => _keys.slotOf(_table, key) >= 0;

  void forEach(void Function(K, V) action) {
    for (final slots = _TableIterator<K>(_table, _keys); slots.moveNext();) {
      action(_table.keyAt(slots._slot), _table.valueAt(slots._slot));
    }
  }

  V? operator [](Object? key) {
    final slot = _keys.slotOf(_table, key);
    return slot < 0 ? null : _table.valueAt(slot);
  }

  void operator []=(K key, V value) {
    _checkMutable();
    final hash = _keys.hash(key), slot = _keys.find(_table, key, hash);
    slot < 0 ? _table.insert(hash, key, value) : _table.setValueAt(slot, value);
  }

  V? remove(Object? key) {
    _checkMutable();
    final slot = _keys.slotOf(_table, key);
    if (slot < 0) return null;
    final value = _table.valueAt(slot);
    _table.removeAt(slot);
    return value;
  }

  void clear() {
    _checkMutable();
    _clearTable(_table);
  }
}

abstract class $LinkedHashMap<K, V> implements $Map<K, V> {
  factory $LinkedHashMap({bool Function(K, K)? equals, int Function(K)? hashCode, bool Function(dynamic)? isValidKey}) =>
      _Map<K, V>._(_Keys.custom(true, equals, hashCode, isValidKey, (key) => key is K));
  factory $LinkedHashMap.identity() => _Map<K, V>._(_Keys.identity(true));
  factory $LinkedHashMap.from(Map<dynamic, dynamic> other) => _Map<K, V>().._addCast(other);
  factory $LinkedHashMap.of(Map<K, V> other) => _Map<K, V>()..addAll(other);
  factory $LinkedHashMap.fromEntries(Iterable<MapEntry<K, V>> entries) => _Map<K, V>()..addEntries(entries);
  factory $LinkedHashMap.fromIterables(Iterable<K> keys, Iterable<V> values) => _Map<K, V>().._addPairs(keys, values);
  factory $LinkedHashMap.fromIterable(Iterable iterable, {K Function(dynamic)? key, V Function(dynamic)? value}) =>
      _Map<K, V>().._addMapped(iterable, key, value);
}

class _Map<K, V> extends _TableMap<K, V> implements $LinkedHashMap<K, V> {
  _Map() : super(const _Keys(true));
  _Map._(super._keys);
}

/// A map becomes one of these when it is made a constant.
class _ConstMap<K, V> extends _Map<K, V> {
  void _checkMutable() => _unmodifiable();
}

class $HashMap<K, V> extends _TableMap<K, V> {
  $HashMap._([super._keys = const _Keys(false)]);

  factory $HashMap({bool Function(K, K)? equals, int Function(K)? hashCode, bool Function(dynamic)? isValidKey}) =>
      $HashMap._(_Keys.custom(false, equals, hashCode, isValidKey, (key) => key is K));
  factory $HashMap.identity() => $HashMap._(_Keys.identity(false));
  factory $HashMap.from(Map<dynamic, dynamic> other) => $HashMap._().._addCast(other);
  factory $HashMap.of(Map<K, V> other) => $HashMap._()..addAll(other);
  factory $HashMap.fromEntries(Iterable<MapEntry<K, V>> entries) => $HashMap._()..addEntries(entries);
  factory $HashMap.fromIterables(Iterable<K> keys, Iterable<V> values) => $HashMap._().._addPairs(keys, values);
  factory $HashMap.fromIterable(Iterable iterable, {K Function(dynamic)? key, V Function(dynamic)? value}) =>
      $HashMap._().._addMapped(iterable, key, value);
}

Map<K, V> _mapLiteral<K, V>(_Buffer<dynamic> keysAndValues) {
  final map = _Map<K, V>();
  for (var i = 0; i < keysAndValues.length; i += 2) {
    map[keysAndValues[i]] = keysAndValues[i + 1];
  }
  return map;
}
