export function sameValue(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

/** The part of `wanted` that differs from `current`. */
export function differences<T extends object>(current: T, wanted: Partial<T> = {}): Partial<T> {
  return Object.fromEntries(
    Object.entries(wanted).filter(([key, value]) => !sameValue(current[key as keyof T], value)),
  ) as Partial<T>;
}
