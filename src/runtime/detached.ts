/** A text that is kept for long. As a slice it would keep its whole message in memory, and as a sum all its parts. */
export function detached(text: string): string {
  return JSON.parse(JSON.stringify(text)) as string;
}
