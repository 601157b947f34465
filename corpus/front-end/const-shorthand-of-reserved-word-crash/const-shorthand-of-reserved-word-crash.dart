// @dart=3.12
void main() {
  const .true 0();
}
