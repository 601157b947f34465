// @dart=3.0
void main() {
  print(const ('${0 * -2}',).$1);
}
