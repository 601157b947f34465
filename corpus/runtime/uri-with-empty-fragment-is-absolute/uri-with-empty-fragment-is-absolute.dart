// @dart=3.0
void main() {
  print(Uri.parse('b::#').isAbsolute);
}
