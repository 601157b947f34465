// @dart=3.0
V pass<V>(V value) => value;

void main() {
  int x = 0;
  Set<int> y = <int>{};
  final int z = x;
  int foo<T extends Object>(T w, String u, {int v = 0, required Set<int> a}) => z;
  final int Function(String, String, {int v, required Set<int> a}) b = foo<String>;
  pass<Object?>(b('\u00e9', 'a b', a: y));
}
