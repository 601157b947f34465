// @dart=3.12
void main() {
  Object? a = .true Object();
}
