import type { Plugin } from "vitest/config";

const NAMED_IMPORT = /^import (\{[^}]*\}) from ("(?:\.|@faultcurve)[^"]*");$/gm;

/**
 * Vitest reaches an imported name through a getter at each use, which makes a hot loop several times slower. This
 * reads each once, which is safe because the linter allows no circle of imports.
 */
export const bindImports: Plugin = {
  name: "bind-imports",
  enforce: "post",
  transform(code, id) {
    if (!/packages\/\w+\/src\//.test(id)) return undefined;
    const bind = (_line: string, names: string, source: string, at: number): string =>
      `import * as module${at} from ${source}; const ${names.replaceAll(" as ", ": ")} = module${at};`;
    // Every line keeps its number, so the source map still holds.
    return { code: code.replace(NAMED_IMPORT, bind), map: null };
  },
};
