import 'dart:collection';

class Countdown extends Iterable<int> {
  Iterator<int> get iterator => [3, 2, 1].iterator;
}

class Wrapped with ListMixin<String?> {
  final _items = <String?>[];
  int get length => _items.length;
  set length(int value) => _items.length = value;
  String? operator [](int index) => _items[index];
  void operator []=(int index, String? value) => _items[index] = value;
}

class Key {
  final int id;
  Key(this.id);
  int get hashCode => id % 2;
  bool operator ==(Object other) => other is Key && other.id == id;
  String toString() => 'Key$id';
}

void main() {
  print([Countdown(), Countdown().where((x) => x.isOdd).map((x) => x * 2).toList(), Countdown().indexed.last]);
  print(Wrapped()..addAll(['b', 'a', 'c'])..sort()..removeAt(1)..insert(0, null));
  print({Key(1): 1, Key(3): 2, Key(1): 3, 1: 4, 1.0: 5, double.nan: 6}..remove(Key(3)));
  print({1, 2, 3}.intersection({3, 1}).union({0}));
  print(Queue.of([1, 2])..addFirst(0)..removeLast());
  final Queue<num> widened = Queue.of([1, 2]).cast<num>();
  print([widened..addFirst(0)..removeWhere((e) => e == 1), widened.removeLast(), widened is Queue<int>]);
  final itself = <Object>[1];
  print(itself..add(itself)..add({itself: (itself,)}));
  final failing = <void Function()>[
    () => Countdown().elementAt(5),
    () => const [1].add(2),
    () => List.filled(1, 0).removeLast(),
    () => <int>[].first,
    () => itself.forEach(itself.add),
    () => <num>[1.5].cast<int>()[0],
  ];
  for (final action in failing) {
    try {
      action();
    } catch (error) {
      print([error is RangeError, error is UnsupportedError, error is StateError, error is ConcurrentModificationError]);
    }
  }
}
