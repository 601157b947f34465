mixin Logs {
  Object? note([String text = 'empty']);
  noSuchMethod(Invocation invocation) => invocation.positionalArguments;
}

class Diary = Object with Logs;

void main() {
  print(Diary().note());
}
