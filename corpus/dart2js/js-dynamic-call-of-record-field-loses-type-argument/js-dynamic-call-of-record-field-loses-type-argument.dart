// @dart=3.0
void main() {
  T foo<T>(T x, {int y = 7}) {
    print(<bool>[true, 'a' is T]);
    return x;
  }
  print(((a: foo) as dynamic).a<int>(3));
}
