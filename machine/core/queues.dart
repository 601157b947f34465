part of 'library.dart';

abstract class $Queue<E> implements Iterable<E> {}

class $ListQueue<E> extends $Iterable<E> implements $Queue<E> {
  final _elements = <E>[];

  $ListQueue([int? initialCapacity]);
  factory $ListQueue.from(Iterable<dynamic> elements) => $ListQueue<E>()..addAll(Iterable.castFrom(elements));
  factory $ListQueue.of(Iterable<E> elements) => $ListQueue<E>()..addAll(elements);

  Iterator<E> get iterator => _elements.iterator;
  int get length => _elements.length;
  E get last => _elements.last;
  E elementAt(int index) => _elements[index];
  void add(E value) => _elements.add(value);
  void addLast(E value) => _elements.add(value);
  void addFirst(E value) => _elements.insert(0, value);
  void addAll(Iterable<E> elements) => _elements.addAll(elements);
  bool remove(Object? value) => _elements.remove(value);
  E removeFirst() => _elements.isEmpty ? _noElement() : _elements.removeAt(0);
  E removeLast() => _elements.isEmpty ? _noElement() : _elements.removeLast();
  void removeWhere(bool Function(E) test) => _elements.removeWhere(test);
  void retainWhere(bool Function(E) test) => _elements.retainWhere(test);
  void clear() => _elements.clear();
  $Queue<R> cast<R>() => _CastQueue<E, R>(this);
  String toString() => Iterable.iterableToFullString(this, '{', '}');
}

class _CastQueue<S, E> extends $Iterable<E> implements $Queue<E> {
  final $ListQueue<S> _source;

  _CastQueue(this._source);

  Iterator<E> get iterator => Iterable.castFrom<S, E>(_source).iterator;
  int get length => _source.length;
  E get last => _source.last as E;
  E elementAt(int index) => _source.elementAt(index) as E;
  void add(E value) => _source.add(value as S);
  void addLast(E value) => _source.addLast(value as S);
  void addFirst(E value) => _source.addFirst(value as S);
  void addAll(Iterable<E> elements) => _source.addAll(elements.cast<S>());
  bool remove(Object? value) => _source.remove(value);
  E removeFirst() => _source.removeFirst() as E;
  E removeLast() => _source.removeLast() as E;
  void removeWhere(bool Function(E) test) => _source.removeWhere((element) => test(element as E));
  void retainWhere(bool Function(E) test) => _source.retainWhere((element) => test(element as E));
  void clear() => _source.clear();
  $Queue<R> cast<R>() => _source.cast<R>();
  String toString() => _source.toString();
}
