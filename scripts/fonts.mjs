import { cpSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";

/** Each package holds a whole family, of which figures need one file. Their licences allow a copy that carries them. */
const FONTS = [
  ["dejavu-fonts-ttf", "ttf/DejaVuSansCondensed.ttf", "LICENSE"],
  ["@expo-google-fonts/arimo", "400Regular/Arimo_400Regular.ttf", "LICENSE_FONT"],
  ["@expo-google-fonts/tinos", "400Regular/Tinos_400Regular.ttf", "LICENSE_FONT"],
];

export function copyFonts(dir) {
  for (const [name, font, licence] of FONTS) {
    const from = dirname(createRequire(import.meta.url).resolve(`${name}/package.json`));
    cpSync(join(from, font), join(dir, "fonts", basename(font)));
    cpSync(join(from, licence), join(dir, "fonts", `${basename(font, ".ttf")}-licence.txt`));
  }
}
