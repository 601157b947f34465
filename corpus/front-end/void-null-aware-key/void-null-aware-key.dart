// @dart=3.12
void a() {}

void main() {
  print(<void, int>{?a(): 0});
}
