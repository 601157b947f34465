import 'dart:async';

Iterable<int> count(int from) sync* {
  try {
    yield from++;
    yield* [from, from + 1];
  } finally {
    print('counted');
  }
}

Stream<int> ticks() async* {
  try {
    for (var i = 0;; i++) {
      yield i;
      print('sent $i');
    }
  } finally {
    print('cancelled');
  }
}

Future<void> main() async {
  final counted = count(1);
  print([counted.toList(), counted.first]);
  Timer.run(() => print('timer'));
  scheduleMicrotask(() => print('microtask'));
  await Future.delayed(Duration(milliseconds: 20));
  await for (final tick in ticks()) {
    if (tick == 1) break;
  }
  // A generator that is resumed goes on to its next `yield`, even if it is paused again at once.
  late StreamSubscription<int> subscription;
  final paused = Completer<void>();
  subscription = ticks().listen((_) {
    subscription.pause();
    paused.complete();
  });
  await paused.future;
  await Future(() {});
  subscription..resume()..pause();
  await Future(() {});
  await subscription.cancel();
  print(await Future.wait([Future.value(1), Future(() => 2)]));
  print(await Future<int>.error('e').catchError((_) => 3).whenComplete(() => print('done')));
  print(await Stream.fromIterable([1, 2, 3, 4]).where((x) => x > 1).map((x) => x * x).take(2).toList());
  final controller = StreamController<int>()..add(1)..addError('bad')..close();
  await controller.stream.handleError(print).forEach(print);
  runZonedGuarded(() => Future.error('zoned'), (error, _) => print(error));
}
