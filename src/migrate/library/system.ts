// The parts of Python's standard library that reach files, variables and other programs.
import { ANY, INT, is, NONE, object, STR, union, type Type } from "../analysis/types.ts";
import type { Call, Rule } from "../convert/call.ts";
import { builtin, type Context } from "../convert/context.ts";
import { needString } from "../convert/expressions.ts";
import { condition, effect, elements, joinEntries, literal, present, property, refuse } from "../convert/value.ts";
import type { Value } from "../convert/value.ts";
import { helper, mark } from "../output/helpers.ts";
import { getEntry } from "./dicts.ts";

/** The variables that configure saved, so that regenerating gives the same result; but a script may want to change the real ones. */
function environ(cx: Context): Value {
  const real = cx.script.kind === "toolchain" || cx.script.facts.has("changes os.environ");
  const code = real ? "(process.env as Record<string, string>)" : `${builtin(cx, "env")}.variables`;
  return { code, type: cx.script.record(cx.script.source.top, STR, STR) };
}

/** A function of one path. */
function ofPath(type: Type, code: (file: string, call: Call) => string): Rule {
  return (call) => ({ code: code(needString(call.take("path")[0], `${call.name}()`), call), type });
}

function inspects(code: (file: string, call: Call) => string): Rule {
  return (call) => condition(ofPath(ANY, code)(call).code);
}

function strings(call: Call, code: string): Value {
  return { code, type: call.list(STR) };
}

const glob: Rule = (call) => {
  const [pattern, recursive] = call.take("pathname", "recursive?");
  if (call.cx.script.kind !== "build") refuse("glob outside a build script");
  return strings(call, helper("glob", needString(pattern, "glob()"), recursive?.code));
};

/** `check_output` and `check_call`, through `env.execute`. */
function subprocess(output: boolean): Rule {
  return (call) => {
    const { cx } = call;
    if (cx.script.kind === "toolchain") refuse("subprocess in a toolchain file");
    const [args, shell, variables, stdout, stderr] = call.take(
      "args",
      "shell?",
      "env?",
      "stdout?",
      "stderr?",
      "text?",
      "universal_newlines?",
      "encoding?",
    );
    const env = builtin(cx, "env");
    const mode = (stream?: Value): string | undefined => {
      const name =
        stream &&
        (/^subprocess\.(STDOUT|DEVNULL)$/.exec(stream.type[0]?.name ?? "")?.[1] ?? refuse("this redirection"));
      return name && `${env}.Mode.${name.toLowerCase()}`;
    };
    const inShell = call.flag(shell);
    if (!is(args.type, "str") && !is(args.type, "list", "tuple")) refuse("a command that may be a string or a list");
    if (inShell && !is(args.type, "str") && args.entries?.length !== 1) refuse("a list of arguments with shell=True");
    const command = is(args.type, "str")
      ? inShell
        ? args.code
        : `[${args.code}]`
      : inShell
        ? args.entries![0].code
        : args.code;
    const options = {
      shell: inShell ? "true" : undefined,
      env: variables?.code ?? (cx.script.facts.has("changes os.environ") ? environ(cx).code : undefined),
      stdout: output ? `${env}.Mode.pipe` : mode(stdout),
      stderr: mode(stderr),
    };
    const given = Object.entries(options).flatMap(([name, code]) => (code ? property(name, code) : []));
    const code = `${env}.execute(${command}${given.length > 0 ? `, { ${given} }` : ""})`;
    return output ? { code, type: STR } : { code: `(${code}, 0)`, type: INT, statement: code };
  };
}

function text(name: string): Rule {
  return (call) => ({ code: present(call.take("text")[0]), type: object(name) });
}

const VERSION_MODULES = [
  "packaging.version",
  "packaging.specifiers",
  "verspec.loose",
  "verspec.python",
  "bfg9000.versioning",
];
const VERSION_FUNCTIONS = Object.fromEntries(
  VERSION_MODULES.flatMap((module) => [
    ...["Version", "LooseVersion", "PythonVersion", "parse"].map((name) => [`${module}.${name}`, text("VersionText")]),
    ...["SpecifierSet", "LooseSpecifierSet", "PythonSpecifierSet"].map((name) => [
      `${module}.${name}`,
      text("Specifier"),
    ]),
  ]),
) as Record<string, Rule>;

export const SYSTEM_FUNCTIONS: Readonly<Record<string, Rule>> = {
  ...VERSION_FUNCTIONS,
  "os.path.basename": ofPath(STR, (file) => helper("basename", file)),
  "os.path.dirname": ofPath(STR, (file) => helper("dirname", file)),
  "os.path.abspath": ofPath(STR, (file) => `${mark("path")}.resolve(${file})`),
  "os.path.realpath": ofPath(STR, (file) => helper("realpath", file)),
  "os.path.normpath": ofPath(STR, (file) => `${mark("path")}.normalize(${file}).replace(/(?<=.)[\\\\/]$/, "")`),
  "os.path.expanduser": ofPath(STR, (file) => `${file}.replace(/^~(?=$|[\\\\/])/, () => ${mark("os")}.homedir())`),
  "os.path.isabs": inspects((file) => `${mark("path")}.isAbsolute(${file})`),
  "os.path.exists": inspects((file, { cx }) =>
    cx.script.kind === "build" ? `${builtin(cx, "path_exists")}(${file})` : `${mark("fs")}.existsSync(${file})`,
  ),
  "os.path.isfile": inspects((file) => `${helper("stat", file)}?.isFile() === true`),
  "os.path.isdir": inspects((file) => `${helper("stat", file)}?.isDirectory() === true`),
  "os.path.splitext": (call) => ofPath(call.tuple(STR, STR), (file) => helper("splitext", file))(call),
  "os.path.split": (call) => ofPath(call.tuple(STR, STR), (file) => helper("splitPath", file))(call),
  "os.path.join"(call) {
    needString({ code: "", type: elements(call.rest) }, "os.path.join()");
    return { code: helper("joinPath", joinEntries(call.rest.entries!)), type: STR };
  },
  "os.path.relpath"(call) {
    const [file, start = literal(".")] = call.take("path", "start?");
    const [to, from] = [file, start].map((each) => needString(each, "os.path.relpath()"));
    return { code: `(${mark("path")}.relative(${from}, ${to}) || ".")`, type: STR };
  },
  "os.getenv": (call) => getEntry(environ(call.cx), ...call.take("key", "default?")),
  "os.getcwd": (call) => (call.take(), { code: "process.cwd()", type: STR }),
  "os.listdir": (call) => strings(call, `${mark("fs")}.readdirSync(${call.take("path?")[0]?.code ?? '"."'})`),
  "os.walk"(call) {
    const names = call.list(STR, "names");
    const code = helper("walk", needString(call.take("top")[0], "os.walk()"));
    return { code, type: call.cx.script.container("iterator", call.node, call.tuple(STR, names, names)) };
  },
  "os.makedirs"(call) {
    const [folder, existing] = call.take("name", "exist_ok?");
    if (!call.flag(existing) && call.cx.script.facts.has("catches system errors"))
      refuse("os.makedirs() without exist_ok=True");
    return effect(`${mark("fs")}.mkdirSync(${needString(folder, "os.makedirs()")}, { recursive: true })`);
  },
  "os.cpu_count": (call) => (call.take(), { code: `${mark("os")}.availableParallelism()`, type: INT }),
  "glob.glob": glob,
  "glob.iglob": glob,
  "shlex.split": (call) => strings(call, helper("shellSplit", present(call.take("s")[0]))),
  "shutil.which"(call) {
    if (call.cx.script.kind !== "build") refuse("shutil.which() outside a build script");
    return { code: helper("which", call.take("cmd")[0].code), type: union(STR, NONE) };
  },
  "subprocess.check_output": subprocess(true),
  "subprocess.check_call": subprocess(false),
  "platform.system": (call) => (
    call.take(),
    { code: `${mark("os")}.type().replace("Windows_NT", "Windows")`, type: STR }
  ),
  "platform.machine": (call) => (call.take(), { code: `${mark("os")}.machine()`, type: STR }),
  "json.loads": (call) => ({ code: `JSON.parse(${call.take("s")[0].code})`, type: ANY }),
  "json.load": (call) => ({ code: `JSON.parse(${call.take("fp")[0].code}.read())`, type: ANY }),
};

export const SYSTEM_CONSTANTS: Readonly<Record<string, (cx: Context) => Value>> = {
  "os.environ": environ,
  "os.name": () => ({ code: '(process.platform === "win32" ? "nt" : "posix")', type: STR }),
  "os.sep": () => ({ code: mark("path") + ".sep", type: STR }),
  "os.path.sep": () => ({ code: mark("path") + ".sep", type: STR }),
  "os.pathsep": () => ({ code: mark("path") + ".delimiter", type: STR }),
  "os.linesep": () => ({ code: mark("os") + ".EOL", type: STR }),
  "os.curdir": () => literal("."),
  "os.pardir": () => literal(".."),
  "sys.platform": () => ({ code: "String(process.platform)", type: STR }),
};
