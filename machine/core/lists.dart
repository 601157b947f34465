part of 'library.dart';

/// Every member in terms of `length`, `length=`, `[]`, `[]=` and `add`, which is what `ListBase` offers.
abstract class $List<E> extends $Iterable<E> implements List<E> {
  const $List._();

  factory $List.filled(int length, E fill, {bool growable = false}) => _ArrayList<E>._of(_Buffer(length, fill), growable);
  factory $List.empty({bool growable = false}) => _ArrayList<E>._of(_Buffer(), growable);
  factory $List.of(Iterable<E> elements, {bool growable = true}) => _ArrayList<E>._of(_buffer(elements), growable);
  factory $List.from(Iterable elements, {bool growable = true}) => $List<E>.of(Iterable.castFrom(elements), growable: growable);
  factory $List.unmodifiable(Iterable elements) => _ImmutableList<E>._(_buffer(Iterable.castFrom(elements)));

  factory $List.generate(int length, E Function(int) generator, {bool growable = true}) {
    final items = _Buffer<E>(length);
    for (var i = 0; i < length; i++) {
      items[i] = generator(i);
    }
    return _ArrayList<E>._of(items, growable);
  }

  static List<T> castFrom<S, T>(List<S> source) => _CastList<S, T>(source);

  static void copyRange<T>(List<T> target, int at, List<T> source, [int? start, int? end]) {
    final items = source.sublist(start ?? 0, end);
    if (target.length < at + items.length) throw ArgumentError.value(target, 'target', 'Not big enough');
    target.setAll(at, items);
  }

  static void writeIterable<T>(List<T> target, int at, Iterable<T> source) {
    RangeError.checkValueInInterval(at, 0, target.length, 'at');
    for (final element in source) {
      if (at == target.length) _unspecified('what is written of elements that do not all fit');
      target[at++] = element;
    }
  }

  int get length;
  set length(int newLength);
  E operator [](int index);
  void operator []=(int index, E value);

  /// Throws if the list does not let its length, or its elements, change.
  void _checkGrowable() {}
  void _checkMutable() {}

  void _noteIfOwn(Iterable<E> iterable) {
    final source = switch (iterable) { _Sublist(:final _list) || _Reversed(:final _list) => _list, _ => iterable };
    if (identical(source, this)) _unspecified('the values of a list while they are copied into it');
  }

  /// Every change of length comes down to this. A list need not be able to grow in order to shrink.
  void _splice(int start, int end, _Buffer<Object?> items) {
    final tail = _buffer(getRange(end, length));
    var at = start;
    for (final part in [items, tail]) {
      for (var i = 0; i < part.length; i++, at++) {
        at < length ? this[at] = part[i] as E : add(part[i] as E);
      }
    }
    length = at;
  }

  Iterator<E> get iterator => _IndexIterator<E>(this);
  E elementAt(int index) => this[index];
  bool get isEmpty => length == 0;
  E get first => isEmpty ? _noElement() : this[0];
  E get last => isEmpty ? _noElement() : this[length - 1];
  List<R> cast<R>() => castFrom<E, R>(this);
  Iterable<E> get reversed => _Reversed<E>(this);
  Map<int, E> asMap() => _ListMapView<E>(this);
  List<E> operator +(List<E> other) => [...this, ...other];
  List<E> sublist(int start, [int? end]) => List<E>.of(getRange(start, end ?? length));
  String toString() => Iterable.iterableToFullString(this, '[', ']');
  E lastWhere(bool Function(E) test, {E Function()? orElse}) => reversed.firstWhere(test, orElse: orElse);

  Iterable<E> getRange(int start, int end) => _Sublist<E>(this, start, RangeError.checkValidRange(start, end, length));
  Iterable<E> skip(int count) => _Sublist<E>(this, RangeError.checkNotNegative(count, 'count'), null);
  Iterable<E> take(int count) => _Sublist<E>(this, 0, RangeError.checkNotNegative(count, 'count'));

  int indexOf(Object? element, [int start = 0]) => indexWhere(_equalTo(element), start);
  int lastIndexOf(Object? element, [int? start]) => lastIndexWhere(_equalTo(element), start);

  /// `List` declares the parameter as an `E`, which some lists check and others widen.
  bool Function(E) _equalTo(Object? element) {
    if (element is! E) _unspecified('whether `indexOf` checks the type of what it looks for');
    return (candidate) => candidate == element;
  }

  int indexWhere(bool Function(E) test, [int start = 0]) {
    for (var i = start < 0 ? 0 : start; i < length; i++) {
      if (test(this[i])) return i;
    }
    return -1;
  }

  int lastIndexWhere(bool Function(E) test, [int? start]) {
    for (var i = start == null || start >= length ? length - 1 : start; i >= 0; i--) {
      if (test(this[i])) return i;
    }
    return -1;
  }

  set first(E value) {
    _checkMutable();
    this[isEmpty ? _noElement() : 0] = value;
  }

  set last(E value) {
    _checkMutable();
    this[isEmpty ? _noElement() : length - 1] = value;
  }

  void add(E value) {
    _checkGrowable();
    this[length++] = value;
  }

  void addAll(Iterable<E> iterable) {
    _checkGrowable();
    _noteIfOwn(iterable);
    for (final element in iterable) {
      add(element);
    }
  }

  void clear() => length = 0;
  void insert(int index, E element) => replaceRange(index, index, [element]);
  void insertAll(int index, Iterable<E> iterable) => replaceRange(index, index, iterable);
  void removeRange(int start, int end) => replaceRange(start, end, <E>[]);
  void removeWhere(bool Function(E) test) => retainWhere((element) => !test(element));
  E removeLast() => removeAt(length - 1);

  void replaceRange(int start, int end, Iterable<E> replacements) {
    _checkGrowable();
    RangeError.checkValidRange(start, end, length);
    _noteIfOwn(replacements);
    _splice(start, end, _openIfItThrows('what a list holds when its new elements throw', () => _buffer(replacements)));
  }

  void retainWhere(bool Function(E) test) {
    _checkGrowable();
    _splice(0, length, _buffer(where(test)));
  }

  E removeAt(int index) {
    _checkGrowable();
    final element = this[index];
    _splice(index, index + 1, _Buffer());
    return element;
  }

  bool remove(Object? value) {
    _checkGrowable();
    final index = indexWhere((candidate) => candidate == value);
    if (index >= 0) removeAt(index);
    return index >= 0;
  }

  void setAll(int index, Iterable<E> iterable) {
    _checkMutable();
    if (!identical(iterable, this)) _noteIfOwn(iterable);
    writeIterable(this, index, iterable is List<E> ? iterable.toList() : iterable);
  }

  void setRange(int start, int end, Iterable<E> iterable, [int skipCount = 0]) {
    _checkMutable();
    final count = RangeError.checkValidRange(start, end, length) - start;
    if (count == 0) return;
    final items = _unlessItPrints('how much of its source `setRange` reads', iterable.skip(skipCount).take(count).toList);
    writeIterable(this, start, items.length < count ? _tooFew() : items);
  }

  void fillRange(int start, int end, [E? fillValue]) {
    _checkMutable();
    RangeError.checkValidRange(start, end, length);
    for (var i = start; i < end; i++) {
      this[i] = fillValue as E;
    }
  }

  void shuffle([Random? random]) {
    _checkMutable();
    random ??= Random();
    for (var i = length - 1; i > 0; i--) {
      final j = random.nextInt(i + 1), element = this[i];
      this[i] = this[j];
      this[j] = element;
    }
  }

  void sort([int Function(E, E)? compare]) {
    _checkMutable();
    const question = 'which elements `sort` compares';
    final order = compare ?? (E a, E b) => Comparable.compare(a as Comparable, b as Comparable);
    final before = _linesPrinted(), comparesMore = _choosesOtherwise(question);
    final sorted = _openIfItThrows('what `sort` has done when a comparison throws', () {
      if (comparesMore) _sorted(_buffer(reversed), order);
      final sorted = _sorted(_buffer(this), order);
      if (comparesMore && length > 1) order(sorted[0], sorted[length - 1]);
      return sorted;
    });
    if (_linesPrinted() != before) _unspecified(question, before);
    for (var i = 0; i < sorted.length; i++) {
      this[i] = sorted[i];
    }
  }
}

external _Buffer<E> _sorted<E>(_Buffer<E> elements, int Function(E, E) order);

class _Sublist<E> extends _IndexedIterable<E> {
  final List<E> _list;
  final int _start;
  final int? _end;

  _Sublist(this._list, this._start, this._end);

  int get length {
    final end = _end, stop = end == null || end > _list.length ? _list.length : end;
    return stop > _start ? stop - _start : 0;
  }

  E _at(int index) => _list[_start + index];
}

class _Reversed<E> extends _IndexedIterable<E> {
  final List<E> _list;

  _Reversed(this._list);

  int get length => _list.length;
  E _at(int index) => _list[length - 1 - index];
}

abstract class $ListBase<E> extends $List<E> {
  const $ListBase() : super._();

  static String listToString(List<Object?> list) => Iterable.iterableToFullString(list, '[', ']');
}

/// The list literal rule makes these, so `_items` must stay the only field.
abstract class _ArrayList<E> extends $List<E> {
  final _Buffer<E> _items;

  _ArrayList(this._items) : super._();
  factory _ArrayList._of(_Buffer<E> items, bool growable) => growable ? _GrowableList<E>._(items) : _List<E>._(items);

  int get length => _items.length;
  E operator [](int index) => _items[index];
  E elementAt(int index) => _items[index];
  Iterator<E> get iterator => _ArrayIterator<E>(_items, _items.length);
  void operator []=(int index, E value) => _items[index] = value;
  void _splice(int start, int end, _Buffer<Object?> items) => _items.replace(start, end, items);
  List<E> sublist(int start, [int? end]) => _GrowableList<E>._(_items.slice(start, end));

  set length(int newLength) {
    _checkGrowable();
    if (newLength <= length) return _items.replace(newLength, length, _Buffer());
    _items.replace(length, length, _Buffer(newLength - length, null as E));
  }
}

class _ArrayIterator<E> implements Iterator<E> {
  final _Buffer<E> _items;
  final int _length;
  int _next = 0;
  E? _current;

  _ArrayIterator(this._items, this._length);

  E get current => _current as E;

  bool moveNext() {
    if (_items.length != _length) throw _BuiltInModificationError();
    if (_next < _length) {
      _current = _items[_next];
      _next += 1;
      return true;
    }
    _current = null;
    return false;
  }
}

class _GrowableList<E> extends _ArrayList<E> {
  _GrowableList._(super._items);

  factory _GrowableList(int length) => _GrowableList._(_Buffer(length));
  factory _GrowableList.empty() => _GrowableList._(_Buffer());
  factory _GrowableList.filled(int length, E fill) => _GrowableList._(_Buffer(length, fill));
  factory _GrowableList.generate(int length, E Function(int) generator) => $List<E>.generate(length, generator) as _GrowableList<E>;

  factory _GrowableList._literal1(E a) => _GrowableList._(_Buffer(1, a));
  factory _GrowableList._literal2(E a, E b) => _GrowableList._(_Buffer(1, a)..add(b));
  factory _GrowableList._literal3(E a, E b, E c) => _GrowableList._literal2(a, b).._items.add(c);
  factory _GrowableList._literal4(E a, E b, E c, E d) => _GrowableList._literal3(a, b, c).._items.add(d);
  factory _GrowableList._literal5(E a, E b, E c, E d, E e) => _GrowableList._literal4(a, b, c, d).._items.add(e);
  factory _GrowableList._literal6(E a, E b, E c, E d, E e, E f) => _GrowableList._literal5(a, b, c, d, e).._items.add(f);
  factory _GrowableList._literal7(E a, E b, E c, E d, E e, E f, E g) => _GrowableList._literal6(a, b, c, d, e, f).._items.add(g);
  factory _GrowableList._literal8(E a, E b, E c, E d, E e, E f, E g, E h) =>
      _GrowableList._literal7(a, b, c, d, e, f, g).._items.add(h);

  void add(E value) => _items.add(value);
}

class _List<E> extends _ArrayList<E> {
  _List._(super._items);

  factory _List(int length) => _List._(_Buffer(length));
  factory _List.empty() => _List._(_Buffer());
  factory _List.filled(int length, E fill) => _List._(_Buffer(length, fill));
  factory _List.generate(int length, E Function(int) generator) => $List<E>.generate(length, generator, growable: false) as _List<E>;

  void _checkGrowable() => _throwUnsupportedError('Cannot change the length of a fixed-length list');
}

Never _unmodifiable() => _throwUnsupportedError('Cannot modify an unmodifiable collection');

class _ImmutableList<E> extends _ArrayList<E> {
  _ImmutableList._(super._items);

  void _checkGrowable() => _unmodifiable();
  void _checkMutable() => _unmodifiable();
  void operator []=(int index, E value) => _unmodifiable();
}

abstract class _UnmodifiableList<E> extends $ListBase<E> {
  void _checkGrowable() => _unmodifiable();
  void _checkMutable() => _unmodifiable();
  set length(int newLength) => _unmodifiable();
  void operator []=(int index, E value) => _unmodifiable();
}

class $UnmodifiableListView<E> extends _UnmodifiableList<E> {
  final Iterable<E> _source;

  $UnmodifiableListView(this._source);

  int get length => _source.length;
  E operator [](int index) => _source.elementAt(index);
}

class _CastList<S, E> extends $ListBase<E> {
  final List<S> _source;

  _CastList(this._source);

  int get length => _source.length;
  set length(int newLength) => _source.length = newLength;
  E operator [](int index) => _source[index] as E;
  void operator []=(int index, E value) => _source[index] = value as S;
  void add(E value) => _source.add(value as S);
  List<R> cast<R>() => _source.cast<R>();
}

class _ListMapView<E> extends $UnmodifiableMapBase<int, E> {
  final List<E> _source;

  _ListMapView(this._source);

  Iterable<int> get keys => _Indices(() => _source.length);
  bool containsKey(Object? key) => key is int && 0 <= key && key < _source.length;
  E? operator [](Object? key) => containsKey(key) ? _source[key as int] : null;
}
