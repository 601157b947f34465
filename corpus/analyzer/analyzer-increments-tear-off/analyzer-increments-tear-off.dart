// @dart=3.12
class A<T> {
  A.named();
}

void main() {
  --A<int>.named;
}
