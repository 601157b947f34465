import 'dart:math';
import 'dart:typed_data';

void floats(Float32x4 v) => print([v.x, v.y, v.z, v.w]);
void integers(Int32x4 v) => print([v.x, v.y, v.z, v.w, v.signMask, v.flagY]);

void attempt(Object? Function() action) {
  try {
    print(action());
  } on UnsupportedError {
    print('read-only');
  } on RangeError {
    print('out of range');
  }
}

void main() {
  final a = Float32x4(0.1, -0.0, 1e39, 16777217), b = Float32x4.splat(3).withW(-2);
  for (final v in [a, a + b, a / b, -a.abs(), a.min(b), b.sqrt().withW(0), a.shuffleMix(b, Float32x4.wxzw), a.clamp(-b.abs(), b.abs())]) {
    floats(v);
  }
  final mask = a.lessThan(b);
  integers(mask);
  integers(Int32x4(0x7fffffff, 1 << 32, -1, 5) + Int32x4.bool(false, false, true, true).withX(1));
  integers(Int32x4.fromFloat32x4Bits(a).shuffle(Int32x4.wzyx));
  floats(mask.withX(0x7fffffff).select(a, -b));
  attempt(() => a.shuffle(256));
  final pair = Float64x2.fromFloat32x4(a).scale(3) - Float64x2(1, 0);
  print([pair.x, pair.y, pair.signMask]);

  final list = Float32x4List.fromList([a, b]), view = list.buffer.asInt32List(16).asUnmodifiableView();
  list[1] = list[1].withX(1);
  print([view, list.lengthInBytes, Int32x4List.sublistView(list, 1).single.x]);
  attempt(() => view[0] = 1);
  attempt(() => view.buffer.asUint8List()..fillRange(0, 1, 0));
  print((BytesBuilder()..add([1, 258])..addByte(-1)).takeBytes());

  const box = Rectangle(0, 0, 4, -1);
  print([box, box.boundingBox(Rectangle.fromPoints(Point(5, 2), Point(1, 1))), box.intersection(Rectangle(5, 0, 1, 1))]);
  print([(Point(3, 2) + Point(0, 2)).magnitude, MutableRectangle(0, 0, 4, 0) == box, box.containsPoint(Point(4.0, 0))]);
}
