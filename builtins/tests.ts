// Tests, and the drivers that run them.
import { BuildError } from "../core/errors.ts";
import { BuildFile } from "../core/files.ts";
import type { Script } from "../core/script.ts";
import type { TestStep } from "../core/test-steps.ts";
import { filesIn, SafeString, type UserCommand, type Word } from "../core/words.ts";
import { checkValue, Mismatch, readCall, scriptFor } from "./support/call.ts";
import {
  type CommandLike,
  environment,
  type EnvironmentLike,
  expandPlaceholders,
  userCommand,
  withRunner,
} from "./support/commands.ts";
import { dependencies, type Dependency, filesOf } from "./support/inputs.ts";
import { flag, type Many, required } from "./support/values.ts";

/** What `test` returns. */
export class Test {
  readonly kind = "test";

  /** @internal */
  constructor(
    /** @internal */
    readonly step: TestStep,
  ) {}
}

/** What `test_driver` returns, for `driver` and `parent`. */
export class TestDriver {
  readonly kind = "test_driver";

  /** @internal */
  constructor(
    /** @internal */
    readonly step: TestStep,
  ) {}
}

export interface TestOptions {
  /** Variables to set for it. */
  environment?: EnvironmentLike;
  /** The driver to hand it to, as one argument. */
  driver?: TestDriver;
}

export interface TestDriverOptions {
  /** Variables to set for it. */
  environment?: EnvironmentLike;
  /** Another driver to hand it to, as one argument. */
  parent?: TestDriver;
  /** Whether each child gets its interpreter or emulator in front of it. */
  wrap_children?: boolean;
}

function driverStep(value: unknown): TestStep {
  if (!(value instanceof TestDriver)) throw new Mismatch("what test_driver() returns", value);
  return value.step;
}

function addTest(
  script: Script,
  given: UserCommand,
  variables: Record<string, Word> | undefined,
  parent: TestStep | undefined,
  driver?: TestStep["driver"],
): TestStep {
  if (parent && variables) throw new BuildError('a driver starts its tests itself; put "environment" on the driver');
  const plain = expandPlaceholders(given, {});
  const [first] = plain instanceof SafeString ? plain.parts : plain;
  const step = script.graph.add({
    kind: "test",
    command: !parent || parent.driver!.wrapChildren ? withRunner(script, plain) : plain,
    program: first instanceof BuildFile ? first : undefined,
    environment: variables ?? {},
    inputs: [...filesIn(plain), ...filesIn(Object.values(variables ?? {}))].flatMap(filesOf),
    outputs: [],
    deps: [],
    parent,
    driver,
  });
  parent?.driver!.children.push(step);
  return step;
}

/**
 * Adds a test: a program, a list of arguments, or a string for the shell. It runs in the build folder.
 *
 * @example test(executable("test_greet", ["test/greet.c"], { libs: [lib] }));
 */
export function test(cmd: CommandLike, options?: TestOptions): Test;
export function test(options: TestOptions & { cmd: CommandLike }): Test;
export function test(...args: unknown[]): Test {
  const script = scriptFor("test()", "build");
  const call = readCall("test", args, ["cmd"], { cmd: required(userCommand), environment, driver: driverStep });
  return new Test(addTest(script, call.cmd, call.environment, call.driver));
}

/**
 * Adds a program that runs other tests. Each of them is one more argument to it.
 *
 * @example const driver = test_driver(source_file("run_tests.py"));
 * test(unit_tests, { driver });
 */
export function test_driver(cmd: CommandLike, options?: TestDriverOptions): TestDriver;
export function test_driver(options: TestDriverOptions & { cmd: CommandLike }): TestDriver;
export function test_driver(...args: unknown[]): TestDriver {
  const script = scriptFor("test_driver()", "build");
  const schema = { cmd: required(userCommand), environment, parent: driverStep, wrap_children: flag };
  const call = readCall("test_driver", args, ["cmd"], schema);
  const driver = { wrapChildren: call.wrap_children ?? false, children: [] };
  return new TestDriver(addTest(script, call.cmd, call.environment, call.parent, driver));
}

/**
 * Adds to what is built before any test runs.
 *
 * @example test_deps(copy_files(find_files("test/data/*")));
 */
export function test_deps(...deps: Many<Dependency>[]): void {
  const { graph } = scriptFor("test_deps()", "build");
  if (deps.length === 0) throw new BuildError("test_deps() needs at least one dependency");
  for (const file of checkValue("test_deps", "deps", dependencies, deps)) graph.testDeps.push(file);
}
