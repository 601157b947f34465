// @dart=3.12
void main() {
  0;
  .true;
}
