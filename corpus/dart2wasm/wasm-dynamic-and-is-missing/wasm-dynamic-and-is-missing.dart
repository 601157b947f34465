// @dart=3.12
void main(List<String> arguments) {
  print(arguments.isEmpty & true);
  print((true as dynamic) & true);
}
