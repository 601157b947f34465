// @dart=3.12
void main() {
  print('${([bool a = 0.5]) {} is int}');
}
