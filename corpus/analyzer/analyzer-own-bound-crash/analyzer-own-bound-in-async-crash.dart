// @dart=3.12
void main() {
  X f<X extends X>() async => 0;
}
