// @dart=3.7
library;
export 'p4_00001.dart' hide main;
export 'p4_00001.b.dart';
