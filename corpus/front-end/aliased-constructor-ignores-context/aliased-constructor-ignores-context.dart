// @dart=3.0
typedef C1$<T> = C1<T>;

class C1<T> {
  C1(T a);
}

void main() {
  C1$<num> x = C1$(0);
  print(x);
}
