// A small program that starts test processes for the runner. See starter-pool.ts.
import { type Exit, type Launch, Processes, type StreamFiles } from "./processes.ts";

export type Order =
  | { readonly variables: NodeJS.ProcessEnv }
  /** `env` is left out when it is `variables`. */
  | {
      readonly id: number;
      readonly launch: Omit<Launch, "env"> & Partial<Launch>;
      readonly files: StreamFiles;
      readonly timeout: number;
    }
  | { readonly stop: "cancel" | "kill" };

export type Answer = { readonly ready: true } | { readonly id: number; readonly exit: Exit };

const processes = new Processes();
const answer = (message: Answer): void => void (process.connected && process.send!(message, () => {}));
let variables: NodeJS.ProcessEnv = {};

process.on("message", (order: Order) => {
  if ("stop" in order) {
    processes[order.stop]();
  } else if ("variables" in order) {
    variables = order.variables;
    answer({ ready: true });
  } else {
    const { id, launch, files, timeout } = order;
    void processes.run({ env: variables, ...launch }, files, timeout).then((exit) => answer({ id, exit }));
  }
});

// Whatever ends the runner or this program ends the tests too.
for (const event of ["disconnect", "SIGINT", "SIGTERM", "SIGHUP"]) {
  process.on(event, () => {
    processes.kill();
    process.exit();
  });
}
