// @dart=3.12
void main() {}
abstract class I { int m(); } class B { int? m() => some<int>(); } abstract class C extends B implements I {}
        mixin M on I { n() => super.m(); } abstract class A extends C with M {}
X some<X>() => throw 0;
