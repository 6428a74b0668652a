import { z } from "zod";

/** YAML reads `64` as a number and `64K` as text, and both mean a size. */
export const text = z.union([z.string().min(1), z.number()]).transform(String);

/** A list, or its only item. */
export function listOf<Item extends z.ZodType>(item: Item): z.ZodType<z.output<Item>[]> {
  return z
    .union([z.array(item).min(1), item])
    .transform((given) => (Array.isArray(given) ? given : [given]) as z.output<Item>[]);
}
