// @dart=3.0
void main() {
  List<Object> p1 = <Object>[];
  print('$p1${(p1..add('b'))}');
}
