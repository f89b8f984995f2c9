//! Tables of cases: tab-separated, with named columns, and files relative to the table.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use crate::Fallible;
use crate::measure::Usage;

pub(crate) struct Case {
    pub(crate) id: String,
    pub(crate) family: String,
    pub(crate) file: PathBuf,
    pub(crate) args: Vec<String>,
    pub(crate) expected: Option<String>,
    /// What the baseline took on the machine where the table was made, if it gave an answer.
    pub(crate) recorded: Option<Usage>,
}

pub(crate) fn load(table: Option<PathBuf>) -> Fallible<Vec<Case>> {
    let table = table.unwrap_or_else(default_table);
    let text =
        std::fs::read_to_string(&table).map_err(|error| format!("{}: {error}", table.display()))?;
    let mut lines = text.lines().map(|line| line.split('\t'));
    let header = lines.next().ok_or("the table of cases is empty")?;
    let case = |cells: HashMap<&str, &str>| -> Fallible<Case> {
        let cell = |name: &str| {
            cells
                .get(name)
                .copied()
                .ok_or(format!("a case has no `{name}`"))
        };
        let number = |name: &str| cell(name).ok()?.parse().ok();
        let recorded = number("peer_seconds").zip(number("peer_mib"));
        Ok(Case {
            id: cell("id")?.to_owned(),
            family: cell("family")?.to_owned(),
            file: table.with_file_name(cell("file")?),
            args: cell("args")?
                .split_whitespace()
                .filter(|&arg| arg != "-")
                .map(str::to_owned)
                .collect(),
            expected: Some(cell("expected")?.to_owned()).filter(|verdict| verdict != "?"),
            recorded: recorded.map(|(seconds, mib)| Usage { seconds, mib }),
        })
    };
    lines
        .map(|cells| case(header.clone().zip(cells).collect()))
        .collect()
}

fn default_table() -> PathBuf {
    let server = Path::new(env!("CARGO_MANIFEST_DIR"));
    let shared = std::env::var_os("LTLF_SHARED").map_or(server.join("../../shared"), PathBuf::from);
    let corpus = shared.join("corpus/cases.tsv");
    if corpus.exists() {
        return corpus;
    }
    println!("No shared corpus was found, so the cases are the project's own examples.");
    server.join("../tests/benches/solver/examples.tsv")
}
