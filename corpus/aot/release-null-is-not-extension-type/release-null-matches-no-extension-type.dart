// @dart=3.3
extension type X(int? it) {}

void main() {
  print(switch (null) {
    X x => ' ',
    _ => '',
  });
}
