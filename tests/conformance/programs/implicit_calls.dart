class Getter {
  int Function(int) get call => (x) => x + 1;
  noSuchMethod(Invocation invocation) => 'no method ${invocation.isMethod}';
}

void main() {
  final dynamic object = Getter();
  print(object(1));
  print(object.call(1));
}
