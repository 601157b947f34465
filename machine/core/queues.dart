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
  String toString() => Iterable.iterableToFullString(this, '{', '}');
}
