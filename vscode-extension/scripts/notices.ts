import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { root } from "./bundle";

/** The licences of the packages that `sources` belong to, which must travel with the bundle. */
export function thirdPartyNotices(sources: string[]): string {
  const packages = new Set(sources.flatMap((source) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(source) ?? []));
  return [...packages]
    .sort()
    .map(notice)
    .join(`\n${"-".repeat(80)}\n\n`);
}

function notice(folder: string): string {
  const read = (file: string): string => readFileSync(path.join(root, folder, file), "utf8");
  const { name, version } = JSON.parse(read("package.json")) as { name: string; version: string };
  const licence = readdirSync(path.join(root, folder)).find((file) => /^licen[cs]e/i.test(file));
  if (licence === undefined) throw new Error(`${name} is bundled, but has no licence file`);
  return `${name} ${version}\n\n${read(licence)}`;
}
