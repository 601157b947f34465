Future<int> fail() async => (throw '');

Future<int> guarded() async {
  try {
    return fail();
  } catch (_) {
    return 0;
  }
}

void main() {
  guarded();
}
