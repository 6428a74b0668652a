export function groupBy<T, Key>(items: readonly T[], keyOf: (item: T, at: number) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  items.forEach((item, at) => {
    const key = keyOf(item, at);
    const group = groups.get(key) ?? [];
    group.push(item);
    groups.set(key, group);
  });
  return groups;
}

export const namesOf = (items: readonly { name: string }[]): string[] => items.map(({ name }) => name);
