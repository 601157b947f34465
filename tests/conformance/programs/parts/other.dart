class Base {
  String _secret() => 'other';
  String tell() => _secret();
}

int counter = 0;
