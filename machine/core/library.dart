/// The machine's core library: what it models of `dart:core`, `dart:async`, `dart:collection`,
/// `dart:convert`, `dart:math` and `dart:typed_data`, written from their documentation.
///
/// The machine runs this code like any other, so a call back into the program needs no special
/// rule. `make generated` compiles it to `library.json.gz`, where each `$Name` takes the place of
/// the platform's `Name`. An `external` member is a primitive in `machine/primitives/`. A name that
/// starts with an underscore but looks like the platform's is one that the front end refers to.
/// `machine/shortcuts/` does the work of some members in one step, and reads fields by their order.
library;

import 'dart:async';
import 'dart:collection';
import 'dart:convert';
import 'dart:math' show Random;
import 'dart:typed_data' show Endian, Uint8List;

part 'big_int.dart';
part 'callbacks.dart';
part 'chunks.dart';
part 'codecs.dart';
part 'coroutines.dart';
part 'date_time.dart';
part 'duration.dart';
part 'errors.dart';
part 'event_loop.dart';
part 'futures.dart';
part 'geometry.dart';
part 'iterables.dart';
part 'json.dart';
part 'linked.dart';
part 'lists.dart';
part 'maps.dart';
part 'numbers.dart';
part 'objects.dart';
part 'queues.dart';
part 'regexp.dart';
part 'sets.dart';
part 'simd.dart';
part 'splay_trees.dart';
part 'stream_controllers.dart';
part 'stream_transformers.dart';
part 'streams.dart';
part 'strings.dart';
part 'text_codecs.dart';
part 'typed_data.dart';
part 'uri.dart';
part 'uri_text.dart';
part 'zones.dart';

/// Notes that the program's outcome may depend on something that Dart does not specify: from here on, or `since`
/// that many calls of `print`.
external void _unspecified(String what, [int? since]);

/// False, except when the program is run again to see whether its outcome depends on this open question.
external bool _choosesOtherwise(String question);

external Never _unsupported(String what);

/// A growable array whose element type is not checked.
abstract class _Buffer<E> {
  external factory _Buffer([int length, Object? fill]);
  external int get length;
  external E operator [](int index);
  external void operator []=(int index, Object? value);
  external void add(Object? value);
  external _Buffer<E> slice([int start, int? end]);
  external void replace(int start, int end, _Buffer<Object?> items);
}

_Buffer<E> _buffer<E>(Iterable<E> elements) {
  final buffer = _Buffer<E>();
  for (final element in elements) {
    buffer.add(element);
  }
  return buffer;
}

/// Entries in order of insertion, each in a numbered slot. The slot -1 stands for none.
abstract class _HashTable<K, V> {
  external factory _HashTable();
  external int get length;
  external int get version;
  external int candidate(int hash, int after);
  external int slotAfter(int after);
  external K keyAt(int slot);
  external V valueAt(int slot);
  external void setValueAt(int slot, Object? value);
  external void insert(int hash, Object? key, Object? value);
  external void removeAt(int slot);
}
