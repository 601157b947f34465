// @dart=3.0
Stream<int> foo(Set<int> x) async* {
  for (int x = ((int x) => 0)(0); false; ) {}
  print(x);
}

Future<void> main() async {
  print(await foo(<int>{}).toList());
}
