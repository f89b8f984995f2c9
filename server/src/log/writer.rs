//! A play as a log.

use ltlf_problem::{Problem, SignalId};
use ltlf_synthesis::Values;

use crate::export::ports::Port;

const COUNTER: &str = "step";

/// CSV in the user's names and values. A visible signal that a step leaves out is false.
pub(crate) fn write(problem: &Problem, steps: impl Iterator<Item = Values>) -> String {
    let steps: Vec<Values> = steps.collect();
    let cell = |port: &Port, step: &Values| {
        let holds = |signal: SignalId| step.contains(&(signal, true));
        let Some(variable) = port.variable else {
            return Some(holds(port.signal).to_string());
        };
        let value = variable.decode(holds)?;
        let is_faithful = variable
            .encode(&value)?
            .iter()
            .all(|&(bit, set)| holds(bit) == set);
        is_faithful.then(|| value.to_string())
    };
    // A variable whose bits a value would not give back is written as those bits.
    let columns = |port: Port<'_>| match steps.iter().all(|step| cell(&port, step).is_some()) {
        true => Vec::new(),
        false => port.bits().to_vec(),
    };
    let mut ports = Vec::new();
    for port in Port::visible(problem) {
        let bits = columns(port);
        ports.extend(bits.is_empty().then_some(port));
        ports.extend(bits.into_iter().map(|bit| Port::flag(problem, bit)));
    }
    let is_counted = !ports
        .iter()
        .any(|port| port.name.eq_ignore_ascii_case(COUNTER));

    let mut table = csv::Writer::from_writer(Vec::new());
    let mut add = |count: String, cells: Vec<String>| {
        let written = table.write_record(is_counted.then_some(count).into_iter().chain(cells));
        written.expect("memory takes any row");
    };
    add(
        COUNTER.to_owned(),
        ports.iter().map(|port| heading(port.name)).collect(),
    );
    for (number, step) in (1..).zip(&steps) {
        add(
            format!("{number}"),
            ports.iter().filter_map(|port| cell(port, step)).collect(),
        );
    }
    let bytes = table.into_inner().expect("memory takes any row");
    String::from_utf8(bytes).expect("every cell is text")
}

/// A spreadsheet would compute a cell that starts like a formula.
fn heading(name: &str) -> String {
    match name.starts_with(['=', '+', '-', '@']) {
        true => format!("'{name}"),
        false => name.to_owned(),
    }
}
