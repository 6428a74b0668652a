import type { Field } from "@faultcurve/report";
import { z } from "zod";

export const words = z.string().min(1);

/** YAML reads `64` as a number and `64K` as text, and both mean a size. */
export const text = z.union([z.string().min(1), z.number()]).transform(String);

/** A list, or its only item. */
export function listOf<Item extends z.ZodType>(item: Item): z.ZodType<z.output<Item>[]> {
  return z
    .union([z.array(item).min(1), item])
    .transform((given) => (Array.isArray(given) ? given : [given]) as z.output<Item>[]);
}

/** Makes every key optional, with its description for editors. */
export function optional<Shape extends Record<string, readonly [z.ZodType, string]>>(
  shape: Shape,
): { [Key in keyof Shape]: z.ZodOptional<Shape[Key][0]> } {
  const entries = Object.entries(shape).map(([key, [type, about]]) => [key, type.optional().describe(about)]);
  return Object.fromEntries(entries);
}

export function mappingOf(fields: Record<string, Field>): z.ZodType<Record<string, unknown>> {
  const types = { text, number: z.number(), boolean: z.boolean(), list: listOf(text), names: z.record(words, text) };
  const shape = Object.entries(fields).map(([key, { type, choices, describe }]) => {
    const choice = choices && z.enum(choices);
    return [key, [choice ? (type === "list" ? listOf(choice) : choice) : types[type], describe]];
  });
  return z.strictObject(optional(Object.fromEntries(shape)));
}
