// Gives a compile or a link its files. Those of a list are made when they are first read.
import { ObjectList } from "../model/file-lists.ts";
import type { BuildFile } from "../model/files.ts";
import type { Step, StepBase } from "./steps.ts";

type Files = Pick<StepBase, "inputs" | "outputs">;

function onDemand(filesOf: (listed: ObjectList) => readonly BuildFile[]): PropertyDescriptor {
  return {
    enumerable: true,
    get(this: StepBase): readonly BuildFile[] {
      return filesOf(this.listed!);
    },
  };
}

// Steps that share their getters also share their shape, which keeps them fast to read.
const SOURCES = onDemand(({ sources }) => sources.files);
const OBJECTS = onDemand(({ files }) => files);

export function withCompileFiles<S extends object>(step: S, files: Files | ObjectList): S & Files {
  if (!(files instanceof ObjectList)) return Object.assign(step, { inputs: files.inputs, outputs: files.outputs });
  files.creator = step as Step;
  Object.defineProperty(Object.assign(step, { listed: files }), "inputs", SOURCES);
  return Object.defineProperty(step, "outputs", OBJECTS) as S & Files;
}

export function withLinkInputs<S extends object>(
  step: S,
  objects: readonly BuildFile[] | ObjectList,
): S & Pick<Files, "inputs"> {
  if (!(objects instanceof ObjectList)) return Object.assign(step, { inputs: objects });
  return Object.defineProperty<object>(Object.assign(step, { listed: objects }), "inputs", OBJECTS) as S &
    Pick<Files, "inputs">;
}
