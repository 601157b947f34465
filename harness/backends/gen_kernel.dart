// @dart=3.3
// Drives the gen_kernel that a VM embeds. This file's Kernel is joined to the compiler's, which has no
// entry point of its own for that, so it is reached through mirrors.
//
// Argument: a secret. Each line of input is a JSON list: a command and its arguments. Each answer ends with the
// secret and an exit status.
import 'dart:convert';
import 'dart:io';
import 'dart:mirrors';

typedef Command = Future<int> Function(List<String> arguments);

dynamic call(String library, Symbol function, [List<Object?> arguments = const []]) =>
    currentMirrorSystem().libraries[Uri.parse(library)]!.invoke(function, arguments).reflectee;

Future<int> compile(List<String> arguments) async {
  const frontEnd = 'package:vm/kernel_front_end.dart';
  return await call(frontEnd, #runCompiler, [call(frontEnd, #createCompilerArgParser).parse(arguments), '']);
}

// The JIT VM and the machine run a release build on their own core libraries, so calls into those must keep their
// arguments. Signature shaking leaves a member alone if it is marked as one that the VM knows.
Future<int> pinSignatures(List<String> arguments) async {
  const kernel = 'package:kernel/kernel.dart';
  final platform = call(kernel, #loadComponentFromBinary, [arguments.single]);
  final members = [
    for (final library in platform.libraries)
      for (final owner in [library, ...library.classes])
        for (final member in owner.members)
          if (member.function != null && !member.isExternal) member,
  ];
  final mark = members.expand((member) => member.annotations).firstWhere((a) => '$a'.contains('graph-intrinsic'));
  for (final member in members) {
    member.addAnnotation(mark);
  }
  await call(kernel, #writeComponentToBinary, [platform, arguments.single]);
  return 0;
}

Future<void> serve(String secret, Map<String, Command> commands) async {
  await for (final line in stdin.transform(utf8.decoder).transform(const LineSplitter())) {
    final [command, ...rest] = List<String>.from(jsonDecode(line));
    var status = 255;
    try {
      status = await commands[command]!(rest);
    } catch (error, stack) {
      print('Unhandled exception:\n$error\n$stack');
    }
    print('$secret $status');
  }
  exit(0);
}

Future<void> main(List<String> arguments) => serve(arguments.single, {'compile': compile, 'pin': pinSignatures});
