// @dart=3.12
class A {
  void Function(Object?) get f {
    print('getter');
    return print;
  }
}

int argument() {
  print('argument');
  return 1;
}

void main() {
  A().f(argument());
}
