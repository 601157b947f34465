// @dart=3.12
class {
  int true;
}

void main() {}
