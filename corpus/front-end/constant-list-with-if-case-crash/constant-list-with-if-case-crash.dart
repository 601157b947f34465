// @dart=3.12
void main() {
  const list = [if (0 case var a) a];
}
