// @dart=3.12
void f(List a) {
  if (a case const {0: 0}) {}
}

void main() {}
