part of 'library.dart';

class $LinkedList<E extends $LinkedListEntry<E>> extends $Iterable<E> {
  final _entries = <E>[];
  int _changes = 0;

  $LinkedList();

  int get length => _entries.length;
  Iterator<E> get iterator => _GuardedIterator<E>(_entries, () => _changes);
  E get last => _entries.last;
  bool contains(Object? entry) => entry is $LinkedListEntry && identical(entry._list, this);
  void add(E entry) => _insert(length, entry);
  void addFirst(E entry) => _insert(0, entry);
  void addAll(Iterable<E> entries) => entries.forEach(add);
  void clear() => _entries.toList().forEach(remove);

  bool remove(E entry) {
    if (!contains(entry)) return false;
    _entries.removeAt(entry._index);
    entry._list = null;
    _changes++;
    return true;
  }

  void _insert(int index, E entry) {
    if (entry._list != null) _throwStateError('The entry is already in a list');
    _entries.insert(index, entry.._list = this);
    _changes++;
  }
}

abstract mixin class $LinkedListEntry<E extends $LinkedListEntry<E>> {
  $LinkedList<E>? _list;

  $LinkedList<E> get _own {
    if (_list == null) _unspecified('what an entry that is in no list does');
    return _list!;
  }

  int get _index => _own._entries.indexWhere((entry) => identical(entry, this));

  $LinkedList<E>? get list => _list;
  E? get next => _list?._entries.elementAtOrNull(_index + 1);
  E? get previous => _list == null || _index == 0 ? null : _own._entries[_index - 1];
  void unlink() => _own.remove(this as E);
  void insertAfter(E entry) => _own._insert(_index + 1, entry);
  void insertBefore(E entry) => _own._insert(_index, entry);
}

/// Throws once the collection's count of changes is not what it was.
class _GuardedIterator<E> implements Iterator<E> {
  final List<E> _elements;
  final int Function() _changes;
  final int _changesAtFirst;
  int _next = 0;
  E? _current;

  _GuardedIterator(this._elements, this._changes) : _changesAtFirst = _changes();

  E get current => _current as E;

  bool moveNext() {
    if (_changes() != _changesAtFirst) {
      _unspecified('how an iterator of a linked collection or a splay tree notices a change');
      throw _BuiltInModificationError();
    }
    final hasNext = _next < _elements.length;
    _current = hasNext ? _elements[_next++] : null;
    return hasNext;
  }
}

class $DoubleLinkedQueueEntry<E> {
  $DoubleLinkedQueueEntry<E>? _previous, _next;
  E element;

  $DoubleLinkedQueueEntry(this.element);

  $DoubleLinkedQueueEntry<E>? previousEntry() => _previous;
  $DoubleLinkedQueueEntry<E>? nextEntry() => _next;
  void append(E e) => _link(e, this, _next);
  void prepend(E e) => _link(e, _previous, this);

  E remove() {
    _previous?._next = _next;
    _next?._previous = _previous;
    _previous = _next = null;
    return element;
  }

  void _link(E e, $DoubleLinkedQueueEntry<E>? previous, $DoubleLinkedQueueEntry<E>? next) {
    final entry = $DoubleLinkedQueueEntry<E>(e)
      .._previous = previous
      .._next = next;
    previous?._next = entry;
    next?._previous = entry;
  }
}

class _QueueEntry<E> extends $DoubleLinkedQueueEntry<E> {
  final $DoubleLinkedQueue<E> _queue;

  _QueueEntry(super.element, this._queue);

  int get _index {
    final index = _queue._entries.indexOf(this);
    return index < 0 ? _unsupported('an entry that has left its queue') : index;
  }

  $DoubleLinkedQueueEntry<E>? previousEntry() => _index == 0 ? null : _queue._entries[_index - 1];
  $DoubleLinkedQueueEntry<E>? nextEntry() => _queue._entries.elementAtOrNull(_index + 1);
  void append(E e) => _queue._insert(_index + 1, e);
  void prepend(E e) => _queue._insert(_index, e);
  E remove() => _queue._removeAt(_index);
}

/// The platform's `iterator` has this for its static type.
class _DoubleLinkedQueueIterator<E> extends _GuardedIterator<E> {
  _DoubleLinkedQueueIterator(super._elements, super._changes);
}

class $DoubleLinkedQueue<E> extends $Queue<E> {
  final _entries = <_QueueEntry<E>>[];
  int _changes = 0;

  $DoubleLinkedQueue();
  factory $DoubleLinkedQueue.from(Iterable<dynamic> elements) => $DoubleLinkedQueue<E>()..addAll(Iterable.castFrom(elements));
  factory $DoubleLinkedQueue.of(Iterable<E> elements) => $DoubleLinkedQueue<E>()..addAll(elements);

  void _insert(int index, E value) => (this.._changes += 1)._entries.insert(index, _QueueEntry(value, this));
  E _removeAt(int index) => isEmpty ? _noElement() : (this.._changes += 1)._entries.removeAt(index).element;

  int get length => _entries.length;
  bool get isEmpty => length == 0;
  E get last => _entries.last.element;
  _DoubleLinkedQueueIterator<E> get iterator => _DoubleLinkedQueueIterator<E>([for (final entry in _entries) entry.element], () => _changes);
  void addLast(E value) => _insert(length, value);
  void addFirst(E value) => _insert(0, value);
  E removeFirst() => _removeAt(0);
  E removeLast() => _removeAt(length - 1);
  void clear() => (this.._changes += 1)._entries.clear();
  $DoubleLinkedQueueEntry<E>? firstEntry() => _entries.firstOrNull;
  $DoubleLinkedQueueEntry<E>? lastEntry() => _entries.lastOrNull;

  void removeWhere(bool Function(E) test) {
    for (final entry in _entries.toList()) {
      if (test(entry.element)) entry.remove();
    }
  }

  bool remove(Object? o) {
    final index = _entries.indexWhere((entry) => entry.element == o);
    if (index >= 0) _removeAt(index);
    return index >= 0;
  }

  /// The action may remove the entry that it is given, and what it appends to that is passed over.
  void forEachEntry(void Function($DoubleLinkedQueueEntry<E>) action) {
    for (var entry = firstEntry(); entry != null;) {
      final next = entry.nextEntry();
      action(entry);
      entry = _entries.contains(entry) ? entry.nextEntry() : next;
    }
  }
}
