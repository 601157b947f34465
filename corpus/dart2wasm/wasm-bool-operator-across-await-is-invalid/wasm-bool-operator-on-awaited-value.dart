// @dart=3.12
Future<void> main() async {
  int x = 1;
  int y = 1;
  print(await (false ^ false) ^ <int>{x, y}.add(2));
}
