// What the library's documentation promises of rarely used parameters and classes.
import 'dart:async';
import 'dart:collection';

void main() {
  try {
    RangeError.checkNotNegative(-1);
  } on RangeError catch (error) {
    print(error.name);
  }

  bool isSmall(dynamic key) => key < 10;
  print((LinkedHashMap<int, int>(isValidKey: isSmall)..[10] = 1)[10]);
  print((LinkedHashSet<int>(isValidKey: isSmall)..add(10)).contains(10));

  print([StreamController<int>(), StreamController<int>(sync: true)].map((c) => c is SynchronousStreamController<int>));
  final broadcast = StreamController<int>.broadcast(sync: true);
  broadcast.stream.listen((event) {
    try {
      if (event == 1) broadcast.add(2);
    } on StateError {
      print('not while $event is delivered');
    }
  });
  broadcast.add(1);
  print(RegExp('[a-zé]+', caseSensitive: false).stringMatch('CAFÉ'));
  final loud = [1, 2].where((element) {
    print('testing $element');
    return true;
  });
  print([loud.firstOrNull, loud.lastOrNull, loud.elementAtOrNull(1)]);
  print(NeverGrows([1, 2, 3, 4, 5])..removeAt(0)..removeWhere((element) => element == 3)..removeRange(0, 1));
  for (final (Comparable<Object> one, Object other) in [(1, 'a'), (1, true), ('a', 1), (1, 1.5)]) {
    try {
      print(one.compareTo(other));
    } on TypeError {
      print('$one is not comparable with $other');
    }
  }
}


class NeverGrows extends ListBase<int> {
  final List<int> items;

  NeverGrows(this.items);

  int get length => items.length;
  set length(int length) => items.length = length;
  int operator [](int index) => items[index];
  void operator []=(int index, int value) => items[index] = value;
}
