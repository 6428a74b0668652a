const COMPRESSED = /(?<=[^/\\])\.(gz|xz|zstd?|bz2|lz4|zip)$/i;
/** These go however many there are, as in `w01.oracleGeneral.bin`. */
const USUAL = /(?<=[^/\\])(\.(fct|trace|trc|txt|[ct]sv|jsonl?|bin|dat|log|out|lis|din|rep|lackey|oracleGeneral))+$/i;
/** Any other needs a letter on each side of its dot, so that `zipf-0.8` and `429.mcf` stay whole. */
const OTHER = /(?<=\p{L}[^/\\]*)\.[a-z][a-z\d]*$/iu;

/** What a reader might call a trace: the best first, then with what its extension tells, and last the name itself. */
export function traceNames(name: string): string[] {
  const unpacked = name.replace(COMPRESSED, "");
  const stem = unpacked.replace(USUAL.test(unpacked) ? USUAL : OTHER, "");
  const extensions = name.slice(stem.length + 1).replaceAll(".", ", ");
  return stem === name ? [name] : [stem, `${stem} (${extensions})`, name];
}
