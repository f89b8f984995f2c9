//! Suspicious wins, other readings and claims.

mod claims;
mod drafts;
mod readings;

use serde_json::Value;

/// `text` after the edits of a fix in a JSON report.
fn applied(text: &str, fix: &Value) -> String {
    let offset = |edit: &Value, line: &str, column: &str| {
        let [line, column] = [line, column].map(|key| edit[key].as_u64().unwrap() as usize - 1);
        let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
        start
            + text[start..]
                .chars()
                .take(column)
                .map(char::len_utf8)
                .sum::<usize>()
    };
    let mut result = text.to_owned();
    for edit in fix["edits"].as_array().unwrap().iter().rev() {
        let span = offset(edit, "line", "column")..offset(edit, "end_line", "end_column");
        result.replace_range(span, edit["text"].as_str().unwrap());
    }
    result
}
