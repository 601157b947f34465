// @dart=3.12
class A {
  A([b = [if (1 case var a) a]]);
}

void main() {}
