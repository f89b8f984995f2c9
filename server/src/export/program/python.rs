//! A controller as a Python module.

use ltlf_problem::Domain;

use super::logic::Syntax;
use super::{Program, filled, width};
use crate::export::ports::Port;

const SYNTAX: Syntax = Syntax {
    constants: ["False", "True"],
    not: "not ",
    and: "and",
    or: "or",
    local: "",
    end: "",
};

const OUTPUTS_METHOD: &str = r#"
    def outputs(self):
        """The outputs of the coming step, which do not depend on its inputs."""
        return _decode(self._react([False] * _INPUT_BITS)[0])
"#;

const NO_OUTPUTS_METHOD: &str = r#"
    def outputs(self):
        """Not available: this controller must see the inputs of a step first."""
        raise RuntimeError("under Mealy semantics the outputs depend on the inputs; call step")
"#;

pub(in crate::export) fn python(program: &Program) -> String {
    let outputs_method = match program.is_moore() {
        true => OUTPUTS_METHOD,
        false => NO_OUTPUTS_METHOD,
    };
    let values = [
        ("introduction", program.introduction().join("\n")),
        ("inputs", table(&program.inputs)),
        ("outputs", table(&program.outputs)),
        ("input bits", width(&program.inputs).to_string()),
        ("output bits", width(&program.outputs).to_string()),
        ("latches", program.circuit.latches.len().to_string()),
        ("monitor latches", program.monitor.latches.len().to_string()),
        ("outputs method", outputs_method.to_owned()),
        ("deciding", program.deciding(&SYNTAX)),
        ("watching", program.watching(&SYNTAX)),
    ];
    filled(include_str!("python.template"), &values)
}

fn table(ports: &[Port]) -> String {
    let row = |port: &Port| format!("    {}: {},\n", string(port.name), coding(port));
    ports.iter().map(row).collect()
}

fn coding(port: &Port) -> String {
    let bits = port.bits().len();
    match port.variable.map(|variable| &variable.domain) {
        Some(Domain::Integers { low, high }) => format!("_Integers({low}, {high}, bits={bits})"),
        Some(Domain::Names(names)) => {
            let named = names.iter().map(|named| {
                let bit = |at| match (named.mask >> at & 1, named.code >> at & 1) {
                    (0, _) => '*',
                    (_, 0) => '0',
                    _ => '1',
                };
                let pattern: String = (0..bits).map(bit).collect();
                format!("({}, \"{pattern}\")", string(&named.name))
            });
            format!("_Names({})", named.collect::<Vec<_>>().join(", "))
        }
        _ => "_BOOLEAN".to_owned(),
    }
}

/// A literal in ASCII, so that no editor, console or encoding can change it.
fn string(text: &str) -> String {
    let escaped = text.chars().map(|c| match c {
        '"' | '\\' => format!("\\{c}"),
        ' '..='~' => c.to_string(),
        '\0'..='\u{ffff}' => format!("\\u{:04x}", u32::from(c)),
        _ => format!("\\U{:08x}", u32::from(c)),
    });
    format!("\"{}\"", escaped.collect::<String>())
}
