// @dart=3.12
const c = 1;
set c(int _) {}

void main() {
  c = 2;
}
