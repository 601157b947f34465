// @dart=3.0
class A<T extends Comparable<T>> {
  bool test() => 0 is Comparable<T>;
}
void main() => print({for (var i = 0; i < 5000000; i++) A<num>().test()});
