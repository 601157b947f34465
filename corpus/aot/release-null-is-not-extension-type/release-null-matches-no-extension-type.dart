// @dart=3.3
extension type X1(int? it) {}

void main() {
  print(switch (null) {
    X1 b1 => ' ',
    _ => '',
  });
}
