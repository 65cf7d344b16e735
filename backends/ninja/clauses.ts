// The adapter around ninja-build-gen. Each clause is written at once, and everything that reaches it is escaped already.
import createBuilder from "ninja-build-gen";
import type { TextSink } from "../../core/graph/actions.ts";

export type Bindings = Readonly<Record<string, string | undefined>>;

export interface Edge {
  readonly outputs: readonly string[];
  readonly rule: string;
  readonly inputs?: readonly string[];
  readonly implicit?: readonly string[];
  readonly orderOnly?: readonly string[];
  /** The file, among `orderOnly`, that names further inputs. */
  readonly dyndep?: string;
}

export class Clauses {
  private readonly builder = createBuilder();

  constructor(private readonly out: TextSink) {}

  variable(name: string, value: string): void {
    this.builder.assign(name, value).write(this.out);
  }

  rule(name: string, command: string, bindings: Bindings): void {
    this.builder.rule(name).run(command).write(this.out);
    this.builder.rules.length = 0;
    this.bind(bindings);
  }

  edge({ outputs, rule, inputs, implicit, orderOnly, dyndep }: Edge): void {
    const edge = this.builder.edge(outputs).using(rule);
    if (inputs?.length) edge.from(inputs);
    if (implicit?.length) edge.need(implicit);
    if (orderOnly?.length) edge.after(orderOnly);
    edge.write(this.out);
    // The builder would keep every edge until the end.
    this.builder.edges.pop();
    if (dyndep) this.bind({ dyndep });
  }

  pool(name: string, depth: number): void {
    this.out.write(`pool ${name}\n`);
    this.bind({ depth: String(depth) });
  }

  defaultTarget(name: string): void {
    this.out.write(`default ${name}\n`);
  }

  /** The library's rules know too few bindings, and tie `depfile` to `deps = gcc`. */
  private bind(bindings: Bindings): void {
    for (const name in bindings) {
      const value = bindings[name];
      if (value !== undefined) this.builder.assign(`  ${name}`, value).write(this.out);
    }
    this.builder.variables.length = 0;
  }
}
