void main() {
  (switch (0) {
    _ as int? => '',
    _ => '',
  });
}
