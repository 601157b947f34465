// @dart=3.3
extension type Count(int value) {
  Count.of(this.value) {
    return;
  }
}

void main() => print(Count.of(1));
