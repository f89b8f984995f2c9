/** `markdown` with its tables set left, and with gaps between the columns, which a hover lacks. */
export function spacedTables(markdown: string): string {
  return markdown.replace(/^\| .* \|$/gm, (row) =>
    /^[ |-]+-[ |-]+$/.test(row) ? row.replaceAll("| -", "| :-") : row.replace(/ +\| /g, "&ensp; | "),
  );
}
