// @dart=3.0
V say<V>(V value) => value;

void main() {
  switch ((say<(int, {Object? b})>((129, b: null)), b: 0).$1) {
    case (int, {Object? b}) x:
      print(x);
    case (int, {Object? b}) y when false:
      {}
    default:
      {}
  }
}
