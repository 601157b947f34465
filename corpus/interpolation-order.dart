class A {
  String toString() {
    print('converted');
    return '';
  }
}

int second() {
  print('');
  return 0;
}

void main() {
  '${A()}${second()}';
}
