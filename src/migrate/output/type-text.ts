// Types as TypeScript spells them.
import { may, only, shapesOf, union, valuesOf, without } from "../analysis/types.ts";
import type { Kind, Member, Shape, Type } from "../analysis/types.ts";
import { property } from "../convert/value.ts";
import { classText } from "../library/objects.ts";

const PRIMITIVES: Partial<Record<Kind, string>> = { bool: "boolean", int: "number", float: "number", str: "string" };
const DEPTH = 5;

/** Prints either all that containers ever hold, or only what TypeScript would infer from their first contents. */
class Printer {
  constructor(private readonly inferred: boolean) {}

  text(type: Type, depth = 0): string {
    if (type.length === 0) return this.inferred ? "never" : "any";
    if (may(type, "any") || depth > DEPTH) return "any";
    const of = (...kinds: Kind[]): Type => type.filter(({ kind }) => kinds.includes(kind));
    const texts = [
      ...type
        .flatMap((member) => PRIMITIVES[member.kind] ?? [])
        .sort()
        .reverse(),
      ...of("object", "function", "named")
        .map((member) => this.single(member, depth))
        .sort(),
      ...(may(type, "list", "tuple") ? [this.array(of("list", "tuple"), depth + 1)] : []),
      ...(may(type, "set") ? [`Set<${this.text(this.contents(of("set")), depth + 1)}>`] : []),
      ...(may(type, "iterator") ? [`Generator<${this.text(this.contents(of("iterator")), depth + 1)}>`] : []),
      ...(may(type, "dict") ? [this.object(shapesOf(of("dict")), depth + 1)] : []),
      ...(may(type, "none") ? ["null"] : []),
    ];
    return texts.includes("any") ? "any" : [...new Set(texts)].join(" | ");
  }

  private single({ kind, name, routine }: Member, depth: number): string {
    if (kind === "object") return classText(name!);
    return `((...args: any[]) => ${routine && !routine.generator ? this.text(routine.result.type, depth + 1) : "any"})`;
  }

  private contents(type: Type): Type {
    if (!this.inferred) return valuesOf(type);
    return union(...type.map(({ kind, shape }) => (kind === "tuple" ? shape!.values : shape!.initial.type)));
  }

  private fields(shapes: Shape[], depth: number): [string, string][] | undefined {
    const keys = [...shapes[0].fields.keys()];
    const alike = ({ fields, items }: Shape): boolean =>
      items.type.length === 0 && fields.size === keys.length && keys.every((key) => fields.has(key));
    if (!shapes.every(alike)) return undefined;
    return keys.map((key) => [key, this.text(union(...shapes.map((shape) => shape.field(key).type)), depth)]);
  }

  private array(type: Type, depth: number): string {
    const positions = !this.inferred && only(type, "tuple") && this.fields(shapesOf(type), depth);
    if (positions && new Set(positions.map(([, text]) => text)).size > 1) {
      return `[${positions.map(([, text]) => text).join(", ")}]`;
    }
    return `(${this.text(this.contents(type), depth)})[]`;
  }

  private object(shapes: Shape[], depth: number): string {
    const closed = this.inferred ? shapes.every(({ mutated }) => !mutated) : shapes.every(({ open }) => !open);
    const fields = closed && this.fields(shapes, depth);
    if (fields) return `{ ${fields.map(([key, text]) => property(key, ` ${text}`)).join("; ")} }`;
    if (this.inferred && shapes.some(({ initial, mutated }) => mutated || initial.type.length === 0)) return "object";
    const values = union(...shapes.map((shape) => shape.values));
    const kinds = new Set(without(values, "none").map(({ kind }) => kind));
    return `Record<string, ${kinds.size > 1 ? "any" : this.text(values, depth)}>`;
  }
}

export function typeText(type: Type): string {
  return new Printer(false).text(type);
}

export function inferredText(type: Type): string {
  return new Printer(true).text(type);
}
