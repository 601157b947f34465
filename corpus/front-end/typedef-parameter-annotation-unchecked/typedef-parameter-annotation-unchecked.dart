// @dart=3.12
typedef A([@missing int? a]);

void main() {}
