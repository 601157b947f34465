// @dart=3.12
void main() {
  if (0 case const Object(() {})) {}
}
