// @dart=3.0
List<int?> f1() {
  try {
    return <int>[];
  } finally {
    L1: {
      try {
        return <int?>[null];
      } finally {
        break L1;
      }
    }
  }
}

void main() {
  print(f1());
}
