// @dart=3.12
void main() {
  0 is void Function(int a, {int a});
}
