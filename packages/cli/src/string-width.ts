/**
 * Stands in for the `string-width` package, with which yargs lays out help. That prepares Unicode's tables of emoji and
 * graphemes as it loads, which slows every command, and our help has only characters one column wide.
 */
export default function stringWidth(text: string): number {
  return text.length;
}
