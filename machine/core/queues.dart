part of 'library.dart';

abstract class $Queue<E> extends $Iterable<E> {
  static $Queue<T> castFrom<S, T>($Queue<S> source) => _CastQueue<S, T>(source);

  void addFirst(E value);
  void addLast(E value);
  E removeFirst();
  E removeLast();
  bool remove(Object? value);
  void removeWhere(bool Function(E) test);
  void clear();

  void add(E value) => addLast(value);
  void addAll(Iterable<E> elements) => elements.forEach(addLast);
  void retainWhere(bool Function(E) test) => removeWhere((element) => !test(element));
  $Queue<R> cast<R>() => castFrom<E, R>(this);
  String toString() => Iterable.iterableToFullString(this, '{', '}');
}

class $ListQueue<E> extends $Queue<E> {
  final _elements = <E>[];
  int _changes = 0;

  $ListQueue([int? initialCapacity]);
  factory $ListQueue.from(Iterable<dynamic> elements) => $ListQueue<E>()..addAll(Iterable.castFrom(elements));
  factory $ListQueue.of(Iterable<E> elements) => $ListQueue<E>()..addAll(elements);

  List<E> get _changing => (this.._changes += 1)._elements;

  Iterator<E> get iterator => _QueueIterator<E>(this);
  int get length => _elements.length;
  E get last => _elements.last;
  E elementAt(int index) => _elements[index];
  void addLast(E value) => _changing.add(value);
  void addFirst(E value) => _changing.insert(0, value);
  void addAll(Iterable<E> elements) => _changing.addAll(elements);
  bool remove(Object? value) => _changing.remove(value);
  E removeFirst() => _elements.isEmpty ? _noElement() : _changing.removeAt(0);
  E removeLast() => _elements.isEmpty ? _noElement() : _changing.removeLast();
  void removeWhere(bool Function(E) test) => _changing.removeWhere(test);
  void clear() => _changing.clear();
}

class _QueueIterator<E> implements Iterator<E> {
  final $ListQueue<E> _queue;
  final Iterator<E> _elements;
  final int _changes, _length;

  _QueueIterator(this._queue) : _elements = _queue._elements.iterator, _changes = _queue._changes, _length = _queue.length;

  E get current => _elements.current;

  bool moveNext() {
    if (_queue._changes != _changes && _queue.length == _length) {
      _unspecified("whether a change that keeps a queue's length stops its iterator");
    }
    return _elements.moveNext();
  }
}

class _CastQueue<S, E> extends $Queue<E> {
  final $Queue<S> _source;

  _CastQueue(this._source);

  Iterator<E> get iterator => Iterable.castFrom<S, E>(_source).iterator;
  int get length => _source.length;
  E get last => _source.last as E;
  E elementAt(int index) => _source.elementAt(index) as E;
  void addLast(E value) => _source.addLast(value as S);
  void addFirst(E value) => _source.addFirst(value as S);
  void addAll(Iterable<E> elements) => _source.addAll(elements.cast<S>());
  bool remove(Object? value) => _source.remove(value);
  E removeFirst() => _source.removeFirst() as E;
  E removeLast() => _source.removeLast() as E;
  void removeWhere(bool Function(E) test) => _source.removeWhere((element) => test(element as E));
  void clear() => _source.clear();
  $Queue<R> cast<R>() => _source.cast<R>();
  String toString() => _source.toString();
}
