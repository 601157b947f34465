// @dart=3.0
void f1<T1>(T1 p1) {
  T1 v1 = p1;
  switch (0) {
    case 0:
      (v1 as Object?);
  }
  v1 = p1;
  v1 = v1;
}

void main() {
  f1<int>(0);
}
