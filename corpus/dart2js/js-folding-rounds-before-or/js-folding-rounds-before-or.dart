// @dart=3.12
void main() {
  var a = 9007199254740992;
  print(a | 1);
}
