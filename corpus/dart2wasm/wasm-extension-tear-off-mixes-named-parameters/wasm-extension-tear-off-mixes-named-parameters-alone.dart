// @dart=3.12
extension on int {
  void show({required String b, required int a}) => print('$a $b');
}

void main() {
  final show = 0.show;
  show(a: 1, b: 'x');
}
