// @dart=3.12
void main() {
  var a = {for (var [] = 0; 0; int) 0: 0};
}
