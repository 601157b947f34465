// @dart=3.0
void main() {
  int p1 = 0;
  int v1 = 0;
  try {
    try {
      for (int x1 in <int>[]) {
        ++p1;
      }
      throw 0;
    } on int {} finally {
      try {
        --v1;
        false as int;
      } on int {} finally {
        ++v1;
      }
    }
  } finally {
    print(p1);
  }
}
