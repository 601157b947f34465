// @dart=3.0
Stream<int> f1<T>() async* {
  num foo<U, V extends U>(U x, V y) => 0;
  num Function(int, int) z = foo<int, int>;
}

void main() {
  f1<int>().toList();
}
