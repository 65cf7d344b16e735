// The part of ninja-build-gen that we use. The package has no types.
declare module "ninja-build-gen" {
  interface Clause {
    write(stream: { write(text: string): void }): void;
  }

  interface RuleClause extends Clause {
    run(command: string): this;
  }

  interface EdgeClause extends Clause {
    using(rule: string): this;
    from(inputs: readonly string[]): this;
    need(implicit: readonly string[]): this;
    after(orderOnly: readonly string[]): this;
  }

  interface Builder {
    readonly rules: Clause[];
    readonly edges: Clause[];
    readonly variables: Clause[];
    assign(name: string, value: string): Clause;
    rule(name: string): RuleClause;
    edge(outputs: readonly string[]): EdgeClause;
  }

  export default function createBuilder(): Builder;
}
