// @dart=3.12
void f<X extends X>() {
  X a = 0;
}

void main() {}
