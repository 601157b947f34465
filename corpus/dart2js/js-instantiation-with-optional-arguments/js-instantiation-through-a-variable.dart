// @dart=3.0
V pass<V>(V value) => value;

void main() {
  int p1 = 0;
  Set<int> v1 = <int>{};
  final int v2 = p1;
  int g1<T1 extends Object>(T1 p2, String p3, {int p4 = 0, required Set<int> p5}) => v2;
  final int Function(String, String, {int p4, required Set<int> p5}) v3 = g1<String>;
  pass<Object?>(v3('\u00e9', 'a b', p5: v1));
}
