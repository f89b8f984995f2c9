//! Tables of cases: tab-separated, with named columns, and files relative to the table.
//!
//! A row has a `file` and its `args`, or else a `formula` about infinite traces and its `semantics`.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use crate::measure::Fallible;

/// In a table of formulas, the first letter of a signal gives its role.
const ROLES_BY_LETTER: [&str; 3] = ["--ins=/^[iu]/", "--unobservable-ins=/^u/", "--outs=/^o/"];

pub(crate) struct Case {
    pub(crate) id: String,
    pub(crate) family: String,
    /// What states the problem on our command line.
    pub(crate) args: Vec<String>,
    pub(crate) expected: Option<String>,
}

/// The cases in `table`, which may be relative to the shared folder.
pub(crate) fn load(table: &Path) -> Fallible<Vec<Case>> {
    let table = locate(table);
    let text =
        std::fs::read_to_string(&table).map_err(|error| format!("{}: {error}", table.display()))?;
    let mut lines = text.lines().map(|line| line.split('\t'));
    let header = lines.next().ok_or("the table of cases is empty")?;
    let rows = lines.map(|cells| header.clone().zip(cells).collect());
    (rows
        .zip(1..)
        .map(|(row, number)| case(&row, number, &table)))
    .collect()
}

fn case(row: &HashMap<&str, &str>, number: usize, table: &Path) -> Fallible<Case> {
    let cell = |name: &str| (row.get(name).copied()).ok_or(format!("row {number} has no `{name}`"));
    let (id, family, args) = match cell("formula") {
        Ok(formula) => {
            let semantics = format!("--semantics={}", cell("semantics")?);
            let args = ["--infinite", "-f", formula, &semantics];
            let args = args.into_iter().chain(ROLES_BY_LETTER).map(str::to_owned);
            (format!("formula {number}"), "formulas", args.collect())
        }
        Err(_) => {
            let (file, more) = (cell("file")?, cell("args")?);
            let mut args = vec![table.with_file_name(file).display().to_string()];
            let words = more.split_whitespace().filter(|&word| word != "-");
            args.extend(words.map(str::to_owned));
            (format!("{file} {more}"), file, args)
        }
    };
    Ok(Case {
        id: cell("id").map_or(id, str::to_owned),
        family: cell("family").unwrap_or(family).to_owned(),
        args,
        expected: Some(cell("expected")?.to_owned()).filter(|verdict| verdict != "?"),
    })
}

fn locate(table: &Path) -> PathBuf {
    let server = Path::new(env!("CARGO_MANIFEST_DIR"));
    let shared = std::env::var_os("LTLF_SHARED").map_or(server.join("../../shared"), PathBuf::from);
    if shared.exists() || table.is_absolute() {
        return shared.join(table);
    }
    println!("No shared folder was found, so the cases are the project's own examples.");
    server.join("../tests/benches/solver/examples.tsv")
}
