// @dart=3.0
List<int?> foo() {
  try {
    return <int>[];
  } finally {
    outer: {
      try {
        return <int?>[null];
      } finally {
        break outer;
      }
    }
  }
}

void main() {
  print(foo());
}
