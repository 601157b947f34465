// @dart=3.12
void main() async {
  print(await Future.value(true) | await Future.value(false));
}
