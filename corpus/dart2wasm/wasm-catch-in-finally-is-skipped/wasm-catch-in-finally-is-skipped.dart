// @dart=3.12
Iterable<int> f() sync* {
  try {
    try {
      return;
    } finally {
      try {
        throw 0;
      } on int {}
    }
  } finally {}
}

void main() {
  print(f());
}
