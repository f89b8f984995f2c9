//! The value in one cell of a log.

use ltlf_problem::{Domain, Value, Variable};
use ltlf_synthesis::Values;

use crate::export::ports::Port;

/// The most characters of a cell, and the most names of a list, that a message quotes.
const LONGEST_QUOTE: usize = 40;
const MOST_QUOTED: usize = 8;

/// As programs and spreadsheets write them, the latter in several languages.
const TRUE: [&str; 12] = [
    "true",
    "t",
    "yes",
    "y",
    "on",
    "high",
    "wahr",
    "vrai",
    "verdadero",
    "verdadeiro",
    "vero",
    "waar",
];
const FALSE: [&str; 10] = [
    "false", "f", "no", "n", "off", "low", "falsch", "faux", "falso", "onwaar",
];

/// Adds the bits that `cell` gives to `port`, or says what is wrong with it.
pub(super) fn read(port: &Port, cell: &str, values: &mut Values) -> Result<(), String> {
    let cell = cell.trim();
    let is_read = match port.variable {
        None => truth(cell).map(|holds| values.push((port.signal, holds))),
        Some(variable) => (value(variable, cell).and_then(|value| variable.encode(&value)))
            .map(|bits| values.extend(bits)),
    };
    is_read.ok_or_else(|| {
        let found = match cell {
            "" => "has no value".to_owned(),
            _ => format!("is {}", shown(cell)),
        };
        format!(
            "{} {found}; expected {}",
            shown(port.name),
            expectation(port)
        )
    })
}

fn truth(cell: &str) -> Option<bool> {
    let is_among = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(cell));
    match integer(cell) {
        Some(number @ (0 | 1)) => Some(number == 1),
        _ if is_among(&TRUE) => Some(true),
        _ => is_among(&FALSE).then_some(false),
    }
}

/// Also `3.0` and `3,00`, but not `3.000`, which may be three thousand.
fn integer(cell: &str) -> Option<i64> {
    let (whole, fraction) = cell.split_once(['.', ',']).unwrap_or((cell, ""));
    // NumPy's default notation.
    let scientific = || {
        cell.parse()
            .ok()
            .filter(|x: &f64| x.fract() == 0.0 && x.abs() < 1e15)
    };
    match whole.strip_prefix('−') {
        _ if cell.contains(['e', 'E']) => scientific().map(|number| number as i64),
        _ if fraction.len() == 3 && whole != "0" || fraction.bytes().any(|digit| digit != b'0') => {
            None
        }
        Some(magnitude) => format!("-{magnitude}").parse().ok(),
        None => whole.parse().ok(),
    }
}

fn value(variable: &Variable, cell: &str) -> Option<Value> {
    let Domain::Names(names) = &variable.domain else {
        return integer(cell).map(Value::Integer);
    };
    let names = names.iter().map(|named| &named.name);
    let exact = names.clone().find(|&name| name == cell);
    let unique = || {
        let mut alike = names.filter(|name| name.to_lowercase() == cell.to_lowercase());
        alike
            .next()
            .filter(|&first| alike.all(|other| other == first))
    };
    exact.or_else(unique).cloned().map(Value::Name)
}

fn expectation(port: &Port) -> String {
    match port.variable.map(|variable| &variable.domain) {
        Some(Domain::Integers { low, high }) => format!("a whole number from {low} to {high}"),
        Some(Domain::Names(names)) => {
            let mut names: Vec<&str> = names.iter().map(|named| named.name.as_str()).collect();
            names.dedup();
            some_of(&names, "or")
        }
        _ => "true or false, or 1 or 0".to_owned(),
    }
}

/// Text from a file, cut short and without characters that would act on a terminal.
pub(super) fn shown(text: &str) -> String {
    let visible = |c: char| if c.is_control() { '\u{fffd}' } else { c };
    let start: String = text.chars().take(LONGEST_QUOTE).map(visible).collect();
    let cut = text.chars().nth(LONGEST_QUOTE).map_or("", |_| "…");
    format!("`{start}{cut}`")
}

/// The first few `names`, with `conjunction` before the last.
pub(super) fn some_of(names: &[&str], conjunction: &str) -> String {
    let mut parts: Vec<String> = names
        .iter()
        .take(MOST_QUOTED)
        .map(|name| shown(name))
        .collect();
    if names.len() > MOST_QUOTED {
        parts.push(format!("{} more", names.len() - MOST_QUOTED));
    }
    match parts.pop() {
        Some(last) if !parts.is_empty() => format!("{} {conjunction} {last}", parts.join(", ")),
        last => last.unwrap_or_default(),
    }
}
