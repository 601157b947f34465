// @dart=3.9
void main() {
  (switch (((null as num?)?..sign)) {
    num(isNaN: false) => '',
    == 0 => '',
    _ => '',
  });
}
