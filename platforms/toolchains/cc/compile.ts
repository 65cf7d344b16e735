// Compiling with a GCC-like compiler.
import path from "node:path";
import { type Argument, asArgument, DEPFILE, INPUTS, OUTPUT, type Rule } from "../../../core/graph/actions.ts";
import { BuildError } from "../../../core/diagnostics/errors.ts";
import type { Language } from "../../../core/model/languages.ts";
import { extensionOf } from "../../../core/model/path.ts";
import type { CompileStep, PrecompileStep } from "../../../core/graph/steps.ts";
import { WINDOWS_HOST } from "../../../core/system/host.ts";
import { concat } from "../../../core/system/lists.ts";
import { prerequisitesOf } from "../../emit/generated-headers.ts";
import { batchSize, emitBatches } from "../../emit/unity/emit.ts";
import { cacheSharingFlags, launcherFor, UNCACHED } from "../launcher.ts";
import type { Lowering } from "../lowering.ts";
import { EXPANDED, scanCommands } from "./assembler-includes.ts";
import type { CcBuilder } from "./builder.ts";
import { compileFlags } from "./flags.ts";
import { sideFilesOf } from "./side-files.ts";
import { ccUnity } from "./unity.ts";
import { flagFilesIdentity } from "../../emit/flag-files.ts";

const DEPFILE_FLAGS = ["-MD", "-MF", DEPFILE];

/**
 * Make needs a rule for each header that may be deleted, and the right target, which distcc would not write. Behind a
 * launcher Ninja gets these too, so that both backends hit the same cache.
 */
const FULL_DEPFILE_FLAGS = ["-MD", "-MP", "-MF", DEPFILE, "-MQ", OUTPUT];

const INPUT_NAMES: Partial<Record<Language, string>> = { objc: "objective-c", "objc++": "objective-c++" };
const LABELS: Partial<Record<Language, string>> = {
  c: "CC",
  "c++": "CXX",
  asm: "AS",
  objc: "OBJC",
  "objc++": "OBJCXX",
};

/** What `-x` calls `source`. In Fortran and assembly, an upper-case extension asks for the preprocessor. */
export function inputName(lang: Language, source: string): string {
  if (lang === "asm") return extensionOf(source) === ".s" ? "assembler" : "assembler-with-cpp";
  if (lang === "f77" || lang === "f95") return /[A-Z]/.test(extensionOf(source)) ? `${lang}-cpp-input` : lang;
  return INPUT_NAMES[lang] ?? lang;
}

/** The variable that adds system folders for each language, besides `CPATH`. */
const SYSTEM_PATHS: Partial<Record<Language, string>> = {
  c: "C_INCLUDE_PATH",
  "c++": "CPLUS_INCLUDE_PATH",
  objc: "OBJC_INCLUDE_PATH",
  "objc++": "OBJCPLUS_INCLUDE_PATH",
};

/** The search variables once more as flags, because editors see only the command. An empty entry means `.`. */
function searchFlags(lang: Language, variables: Rule["environment"] = {}): string[] {
  const system = SYSTEM_PATHS[lang];
  if (!system) return [];
  const folders = (name: string): string[] => variables[name]?.split(path.delimiter).map((each) => each || ".") ?? [];
  return [...folders("CPATH").map((each) => `-I${each}`), ...folders(system).flatMap((each) => ["-isystem", each])];
}

/** A rule, and what its command is made of. */
export interface Compile {
  readonly rule: Rule;
  /** The flags, also those that went into a response file. */
  readonly flags: readonly string[];
  /** The command up to the flags for the depfile, the input and the output. */
  readonly start: readonly Argument[];
}

export function planCompile(
  step: CompileStep | PrecompileStep,
  input: string,
  builder: CcBuilder,
  lowering: Lowering,
  pchFlags: string[],
  /** For sources with modules: flags in place of the step's own, and arguments to put around them. */
  adapt?: {
    readonly flags: readonly string[];
    readonly before?: readonly Argument[];
    readonly after?: readonly Argument[];
  },
): Compile {
  const { includes, others } = compileFlags(lowering.compileOptions(step), builder, lowering);
  const { backend } = lowering;
  const color = backend.capturesOutput && builder.brand !== "unknown" ? ["-fdiagnostics-color=always"] : [];
  const variables = builder.machine.searchVariables("CPATH", ...Object.values(SYSTEM_PATHS));
  // The project's folders go first, so that an installed copy of its headers in CPPFLAGS cannot hide them.
  const flags = concat(pchFlags, includes, color, builder.compileDefaults(), others);
  if (variables) flags.push(...searchFlags(step.lang, variables));
  const preprocessed = !["assembler", "f77", "f95"].includes(input);
  const launcher = launcherFor(builder.program, lowering);
  if (builder.brand !== "unknown") flags.push(...cacheSharingFlags(launcher, flags, lowering.env.layout.builddir));
  const depfileFlags = backend.parsesDepfiles && !launcher?.length ? DEPFILE_FLAGS : FULL_DEPFILE_FLAGS;
  const cacheable = step.kind === "compile" && step.lang !== "asm";
  const { before = [], after = [], flags: used = flags } = adapt ?? {};
  const start = concat(builder.program.unwrapped().command, ["-x", input], before, lowering.fit(used, "gcc"), after);
  const rule: Rule = {
    label: step.kind === "precompile" ? "PCH" : (LABELS[step.lang] ?? "FC"),
    description: step.description,
    commands: [concat(start, preprocessed ? depfileFlags : [], ["-c", INPUTS, "-o", OUTPUT])],
    depfile: preprocessed ? "gcc" : undefined,
    launcher: cacheable ? launcher : undefined,
    environment: cacheable ? variables : { ...variables, ...UNCACHED },
    identity: builder.program.identity() + flagFilesIdentity(used, lowering),
    compiles: true,
  };
  return { rule, flags, start };
}

function firstHeaderFlags({ pch, firstHeader }: CompileStep, lowering: Lowering): string[] {
  if (!pch) return firstHeader ? ["-include", asArgument(lowering.path(firstHeader.path))] : [];
  // Both compilers look for NAME.gch or NAME.pch beside a forced include. Tools that cannot read those still get NAME.
  return ["-Winvalid-pch", "-include", asArgument(lowering.path(pch.path).replace(/\.[gp]ch$/, ""))];
}

function lowerAssembly(step: CompileStep, builder: CcBuilder, lowering: Lowering): void {
  const implicit = lowering.paths(step.deps);
  step.inputs.forEach(({ path: source }, i) => {
    const { rule, flags, start } = planCompile(step, inputName("asm", source.suffix), builder, lowering, []);
    const object = step.outputs[i].path.suffix;
    const scan = WINDOWS_HOST ? [] : scanCommands(flags, rule.depfile ? start : undefined, lowering);
    lowering.emit(step, {
      rule: WINDOWS_HOST
        ? rule
        : { ...rule, commands: [...rule.commands, ...scan], depfile: "gcc", keepsUnchanged: true },
      inputs: [lowering.path(source)],
      outputs: [object],
      implicit,
      byproducts: [object + EXPANDED.suffix, object.replace(/\.\w+$/, ".dwo")],
    });
  });
}

export function lowerCompile(step: CompileStep, builder: CcBuilder, lowering: Lowering): void {
  if (step.lang === "asm") return lowerAssembly(step, builder, lowering);
  const compile = planCompile(step, inputName(step.lang, ""), builder, lowering, firstHeaderFlags(step, lowering));
  const prerequisites = prerequisitesOf(step, lowering);
  const commands = [...compile.rule.commands, ...prerequisites.commands];
  // A literal that starts with a spread and adds a property gets a new shape each time, which slows all that reads it.
  const rule = { keepsUnchanged: true, ...compile.rule, commands };
  const withSideFiles = sideFilesOf(compile.flags);
  const batched = batchSize(step, lowering) > 1;
  if (!withSideFiles && !batched) return lowering.emitCompiles(step, rule, prerequisites);
  const actions = lowering.compilesOf(step, rule, prerequisites).map((action) => withSideFiles?.(action) ?? action);
  if (batched) emitBatches(step, actions, ccUnity(compile.flags, builder), lowering);
  else for (const action of actions) lowering.emit(step, action);
}

/** The header, as the stub names it. `#include` has no escapes, and brackets find a file only by its absolute path. */
function includeName(step: PrecompileStep, lowering: Lowering): string {
  const relative = lowering.relative(step.outputs[0].path.parent(), step.inputs[0].path);
  if (!relative.includes('"')) return `"${relative}"`;
  const absolute = lowering.env.layout.absolute(step.inputs[0].path);
  if (!absolute.includes(">")) return `<${absolute}>`;
  throw new BuildError(`no #include can name ${absolute}, because it holds both " and >; rename it`, { at: step.site });
}

export function lowerPrecompile(step: PrecompileStep, builder: CcBuilder, lowering: Lowering): void {
  const header = lowering.path(step.inputs[0].path);
  const output = step.outputs[0].path.suffix;
  const stub = output.replace(/\.[gp]ch$/, "");
  // Compiling a stub that includes the header, rather than the header itself, lets `#pragma once` work in it.
  // C forbids a unit that declares nothing.
  const filler = step.lang.endsWith("++") ? "" : "struct bfg_precompiled_header;\n";
  if (!lowering.graph.outputs.has(stub))
    lowering.generate(step, stub, `#include ${includeName(step, lowering)}\n${filler}`);
  const rule = planCompile(step, `${inputName(step.lang, header)}-header`, builder, lowering, []).rule;
  lowering.emit(step, {
    rule,
    inputs: [stub],
    outputs: [output],
    implicit: [...(stub === header ? [] : [header]), ...lowering.paths(step.deps)],
  });
}
