import assert from "node:assert/strict";
import { test } from "node:test";
import { spacedTables } from "../src/server/tables";

test("only the columns of tables are moved apart", () => {
  const before = ["`a | b`", "", "| step | left     |", "| ---- | -------- |", "| 1    | `a \\| b` |"];
  const after = ["`a | b`", "", "| step&ensp; | left     |", "| :---- | :-------- |", "| 1&ensp; | `a \\| b` |"];
  assert.equal(spacedTables(before.join("\n")), after.join("\n"));
});
