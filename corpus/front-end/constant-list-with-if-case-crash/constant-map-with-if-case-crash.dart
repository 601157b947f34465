// @dart=3.12
void main() {
  const map = {if (0 case var a) a: 0};
}
