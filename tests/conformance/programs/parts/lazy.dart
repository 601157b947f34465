int answer() => 42;
