// @dart=3.0
(dynamic, {void b}) foo() => (throw 0);

void main() {
  (switch (foo) {
    (dynamic, {void b}) Function() x => 0,
  });
}
