// @dart=3.12
class A<T> {
  T _x;
  A(this._x);
}

class B implements A<num> {
  covariant int _x = 0;
}

void main() {
  A<num> a = B();
  a._x = 0.5;
  print('unchecked');
}
