import 'dart:collection';

final class Item extends LinkedListEntry<Item> {
  final int number;
  Item(this.number);
  String toString() => '#$number';
}

void main() {
  final items = [for (var number = 0; number < 4; number++) Item(number)], list = LinkedList<Item>()..addAll(items.take(2));
  items[0].insertAfter(items[2]);
  items[0].insertBefore(items[3]);
  items[0].unlink();
  print([list, items[2].previous, items[1].next, items[0].list, list.contains(items[0]), list.remove(items[0])]);
  try {
    list.add(items[1]);
  } on StateError {
    print('already in a list');
  }

  final queue = DoubleLinkedQueue.of([1, 2, 3, 4])..addFirst(0);
  queue.firstEntry()!.nextEntry()!.append(9);
  queue.forEachEntry((entry) => entry.element.isEven ? entry.remove() : entry.element++);
  print([queue, queue.removeLast(), queue.cast<num>()..retainWhere((n) => n > 2)]);

  final map = SplayTreeMap<String, int>.of({'bb': 1, 'a': 2, 'cc': 3, 'dddd': 4}, (a, b) => a.length - b.length);
  print([map, map['zz'], map[0], map.firstKeyAfter('xx'), map.lastKeyBefore('xxx'), map.lastKeyBefore('x'), map.remove('q'), map.keys]);
  final set = SplayTreeSet<num>.of([3, 1.5, -2, 3.0]);
  print([set.union({0}), set.lookup(3.0), set.difference({3}), set..retainAll([1.5, 'a', 7])]);
}
