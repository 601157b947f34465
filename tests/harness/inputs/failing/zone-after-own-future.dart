import 'dart:async';

class Elsewhere implements Future<int> {
  Future<R> then<R>(FutureOr<R> Function(int) onValue, {Function? onError}) =>
      runZoned(() => Future.value(1).then(onValue), zoneValues: {#side: 'inner'});

  noSuchMethod(Invocation invocation) => null;
}

void main() {
  runZoned(() async {
    await Elsewhere();
    print(Zone.current[#side]);
  }, zoneValues: {#side: 'outer'});
}
