import { build, type BuildOptions } from "esbuild";
import path from "node:path";

/** The folder that holds the extension's manifest. */
export const root = path.resolve(__dirname, "..");

const targets: BuildOptions[] = [
  { entryPoints: { extension: "src/extension.ts" }, platform: "node", target: "node20", external: ["vscode"] },
  { entryPoints: { explorer: "webview/main.tsx" }, platform: "browser", target: "chrome122" },
  { entryPoints: { explorer: "webview/styles/index.css" }, target: "chrome122" },
];

/** Writes the extension and the explorer's page to `dist`, and returns the source files that went in. */
export async function bundle(mode: "development" | "release"): Promise<string[]> {
  const results = await Promise.all(
    targets.map((target) =>
      build({
        ...target,
        absWorkingDir: root,
        outdir: "dist",
        bundle: true,
        minify: mode === "release",
        sourcemap: mode === "development",
        metafile: true,
      }),
    ),
  );
  return results.flatMap((result) => Object.keys(result.metafile.inputs));
}
