// The samples of the manual.

import { read } from "./support.js";

/** A sample that begins with a file's name is for the browser. Comments after `// →` are what it prints. */
export const samples = Array.from(
  read("docs/javascript.md").matchAll(/^```js\n(.*?)^```$/gms),
  ([, code]) => ({
    code: code!,
    file: /^\/\/ (\w+\.js)\n/.exec(code!)?.[1],
    output: Array.from(code!.matchAll(/\/\/ → (.*)/g), ([, line]) => line).join("\n"),
  }),
);
