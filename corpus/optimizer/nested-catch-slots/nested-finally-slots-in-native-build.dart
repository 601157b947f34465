// @dart=3.0
void main() {
  int x = 0;
  int y = 0;
  try {
    try {
      for (int z in <int>[]) {
        ++x;
      }
      throw 0;
    } on int {} finally {
      try {
        --y;
        false as int;
      } on int {} finally {
        ++y;
      }
    }
  } finally {
    print(x);
  }
}
