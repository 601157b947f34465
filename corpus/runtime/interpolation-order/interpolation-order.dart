// @dart=3.0
void main() {
  List<Object> x = <Object>[];
  print('$x${(x..add('b'))}');
}
