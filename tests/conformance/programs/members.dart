class Proxy implements Comparable<int> {
  dynamic noSuchMethod(Invocation call) {
    print([call.memberName, call.isSetter, call.positionalArguments, call.namedArguments, call.typeArguments]);
    return 1;
  }
}

abstract class Shape {
  int get sides;
}

class Box<T extends num> {
  T item;
  Box(this.item);
  factory Box.of(T item) = Box<T>;
  void put<S extends T>(S value) => item = value;
}

enum Planet with Named {
  earth(1),
  mars(2);

  final int moons;
  const Planet(this.moons);
}

mixin Named on Enum {
  String get shout => name.toUpperCase();
}

extension type Id(int it) {
  Id get next => Id(it + 1);
}

external void unconnected();

void attempt(void Function() action) {
  try {
    action();
    print('ok');
  } on NoSuchMethodError {
    print('NoSuchMethodError');
  } on TypeError {
    print('TypeError');
  } on AssertionError catch (error) {
    print(error.message);
  } on StackOverflowError {
    print('overflow');
  } on Error catch (error) {
    print(error.stackTrace != null);
  }
}

int endless() => 1 + endless();

void main() {
  final dynamic proxy = Proxy();
  Proxy().compareTo(3);
  proxy.missing<int>(1, named: 2);
  proxy.field = 3;
  final Box<num> box = Box<int>.of(1);
  attempt(() => box.item = 1.5);
  attempt(() => box.put<double>(1.5));
  attempt(() => (box as dynamic).put());
  attempt(unconnected);
  attempt(endless);
  attempt(() => throw Error());
  attempt(() {
    assert(box.item > 1, 'too small');
  });
  late final int once;
  for (var i = 0; i < 2; i++) {
    attempt(() => once = i);
  }
  print([Box.new == Box.new, Box<int>.new is Box<int> Function(int), box.toString == box.toString, identical(const [1], const [1])]);
  print([Planet.values.byName('mars').shout, Planet.earth, Id(1).next, <Id>[] is List<int>]);
  print([(1, a: 'x') == (1, a: 'x'), (1, a: 'x').runtimeType == (2, a: 'y').runtimeType, {(1, 2): 3}[(1, 2)]]);
  print(Function.apply(({int a = 0, int b = 0}) => a - b, [], {#b: 2}));
}
