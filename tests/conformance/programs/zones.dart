import 'dart:async';

T said<T>(T value) {
  print('with $value');
  return value;
}

void main() async {
  final zone = Zone.current.fork(
    zoneValues: {#key: 1},
    specification: ZoneSpecification(
      runUnary: <R, T>(self, parent, zone, f, argument) => parent.runUnary(zone, f, said(argument)),
      handleUncaughtError: (self, parent, zone, error, trace) => print('caught $error ${zone[#key]} ${Zone.current[#key]}'),
    ),
  );
  final inner = zone.fork(zoneValues: {#key: 2});
  print(inner.bindUnaryCallback((int n) => n + Zone.current[#key])(5));
  inner.runGuarded(() => throw 'error');
  print([inner.inSameErrorZone(zone), identical(zone.parent, Zone.current), Zone.root.parent]);

  final counting = Stream<int>.multi((controller) => controller..add(1)..add(2)..close());
  print([await counting.toList(), await counting.first]);
  final doubled = StreamTransformer<int, int>.fromHandlers(handleData: (n, sink) => n > 1 ? throw 'too big' : (sink..add(n)).add(n));
  print(await counting.transform(doubled).handleError((Object error) => print(error)).toList());
  print(await counting.transform(StreamTransformer<int, String>((stream, _) => stream.map((n) => '<$n>').listen(null))).join());
  print(await StreamController<int>().stream.timeout(Duration.zero, onTimeout: (sink) => (sink..add(7)).close()).toList());
}
