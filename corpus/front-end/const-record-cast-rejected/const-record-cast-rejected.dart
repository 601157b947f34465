// @dart=3.0
void main() {
  const (0,) as (int, Object, {int b});
}
