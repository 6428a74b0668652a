/** A file that the build puts beside every chunk. Tests run from the source, and take it from the last build. */
export function builtFile(name: string): URL {
  return new URL(`${import.meta.url.endsWith(".ts") ? "../../../dist" : "."}/${name}`, import.meta.url);
}
