// @dart=3.0
String say(String value) {
  print(value);
  return '';
}

void main() {
  (switch (<Object>[0]) {
    <Object>[_, ..._] when false => false,
    <Object>[...Object x] when say('$x').isEmpty => false,
    _ => false,
  });
}
