// Installs and uninstalls the source dependencies along with the project.
import fs from "node:fs";
import { readOrNull, writeIfChanged } from "../../core/disk.ts";
import type { Variables } from "../../core/host.ts";
import type { Log } from "../../core/log.ts";
import { readSaved, serializeSaved } from "../../core/saved.ts";
import { type Command, Runner } from "./runner.ts";
import { logPath, privatePath } from "./workspace.ts";

export interface Deployment {
  readonly name: string;
  readonly deploy: readonly Command[];
  readonly undeploy?: readonly Command[];
  readonly manifest?: string;
}

interface Saved {
  /** What each command's `env` adds to. */
  readonly variables: Variables;
  readonly deployments: readonly Deployment[];
}

export function saveDeployments(builddir: string, saved: Saved): void {
  // The variables may hold secrets.
  writeIfChanged(privatePath(builddir, "deploy.json"), serializeSaved(saved), 0o600);
}

export interface DeployRequest {
  readonly builddir: string;
  /** Goes in front of every installed path. Empty for none. */
  readonly destdir: string;
  readonly tool: readonly string[];
  readonly log: Log;
}

export async function deployPackages(action: "deploy" | "undeploy", request: DeployRequest): Promise<void> {
  const { builddir, destdir } = request;
  const saved = readSaved<Saved>(privatePath(builddir, "deploy.json"));
  for (const deployment of saved?.deployments ?? []) {
    const { name, manifest, [action]: commands = [] } = deployment;
    const runner = new Runner(name, logPath(builddir, `${name}.${action}`), request);
    if (action === "deploy") runner.say("installing");
    else if (commands.length > 0 || manifest) runner.say("uninstalling");
    else request.log.warn(`package "${name}" stays installed: its builder does not record what it installs`);

    for (const command of commands) {
      await runner.run({ ...command, env: { ...saved!.variables, ...command.env, DESTDIR: destdir || undefined } });
    }
    if (action === "undeploy" && manifest) {
      const files = readOrNull(manifest)?.toString().split("\n") ?? [];
      for (const file of files.filter(Boolean)) fs.rmSync(destdir + file, { force: true });
    }
  }
}
