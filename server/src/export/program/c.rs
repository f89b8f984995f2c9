//! A controller in C99.

use ltlf_problem::{Domain, NamedCode};
use rustc_hash::{FxHashMap, FxHashSet};

use super::logic::Syntax;
use super::names::Names;
use super::{Program, filled, width};
use crate::export::ports::Port;

const SYNTAX: Syntax = Syntax {
    constants: ["false", "true"],
    not: "!",
    and: "&&",
    or: "||",
    local: "const bool ",
    end: ";",
};

/// Keywords of C and C++, and macros that compilers and the standard headers define.
const NO_FIELD: &str = "\
    alignas alignof and and_eq asm auto bitand bitor bool break case catch char class compl complex \
    concept const constexpr continue default delete do double else enum explicit export extern false \
    float for friend goto if imaginary inline int long mutable namespace new noexcept noreturn not \
    not_eq nullptr operator or or_eq private protected public register requires restrict return short \
    signed sizeof static static_assert struct switch template this thread_local throw true try \
    typedef typeid typename typeof typeof_unqual union unsigned using virtual void volatile while xor \
    xor_eq assert errno i386 linux sparc stderr stdin stdout sun unix BUFSIZ EOF I INFINITY NAN NULL \
    WIN32 WIN64 CONTROLLER_DECLARED CONTROLLER_DECLARATIONS_ONLY";

/// What the template declares.
const NO_GLOBAL: &str = "\
    CONTROLLER_RUNNING CONTROLLER_DONE CONTROLLER_ASSUMPTION_BROKEN CONTROLLER_DECLARED \
    CONTROLLER_DECLARATIONS_ONLY controller_status controller_inputs controller_outputs \
    controller_init controller_step controller_coming_outputs";

const MOORE_DECLARATION: &str = "
/* Gives the outputs of the coming step, which do not depend on its inputs. Returns false if the
 * controller has stopped. */
bool controller_coming_outputs(const controller *c, controller_outputs *out);
";

const MOORE_DEFINITION: &str = "
bool controller_coming_outputs(const controller *c, controller_outputs *out)
{
    controller scratch = *c;
    bool seen[$input bits$] = {false}, chosen[$output bits$] = {false};
    if (c->stopped)
        return false;
    decide_(c->memory, seen, chosen, scratch.memory);
    decode_(chosen, out);
    return true;
}
";

const PUT: &str = "
static void put_(bool *bits, int width, unsigned long long code)
{
    for (int at = 0; at < width; at++)
        bits[at] = code >> at & 1;
}
";

const GET: &str = "
static unsigned long long get_(const bool *bits, int width)
{
    unsigned long long code = 0;
    while (width-- > 0)
        code = code << 1 | bits[width];
    return code;
}
";

pub(in crate::export) fn c(program: &Program) -> String {
    let mut types = Types {
        globals: Names::without(NO_GLOBAL),
        enumerations: FxHashMap::default(),
        declarations: String::new(),
        definitions: String::new(),
    };
    let [inputs, outputs] = [&program.inputs, &program.outputs].map(|ports| types.fields(ports));
    let mut helpers = types.definitions;
    for (ports, helper) in [(&program.inputs, PUT), (&program.outputs, GET)] {
        if ports.iter().any(|port| port.variable.is_some()) {
            helpers += helper;
        }
    }
    // C has no empty arrays.
    let length = |length: usize| length.max(1).to_string();
    let introduction = program.introduction().join("\n * ").replace(" \n", "\n");
    let mut values = vec![
        ("introduction", introduction),
        ("enumerations", types.declarations),
        ("input fields", members(&inputs)),
        ("output fields", members(&outputs)),
        ("input bits", length(width(&program.inputs))),
        ("output bits", length(width(&program.outputs))),
        ("latches", length(program.circuit.latches.len())),
        ("monitor latches", length(program.monitor.latches.len())),
        ("helpers", helpers),
        ("encoding", inputs.iter().map(Field::encoding).collect()),
        ("decoding", outputs.iter().map(Field::decoding).collect()),
        ("deciding", program.deciding(&SYNTAX)),
        ("watching", program.watching(&SYNTAX)),
    ];
    for (key, text) in [
        ("moore declaration", MOORE_DECLARATION),
        ("moore definition", MOORE_DEFINITION),
    ] {
        values.push((
            key,
            filled(if program.is_moore() { text } else { "" }, &values),
        ));
    }
    filled(include_str!("c.template"), &values)
}

#[derive(Clone)]
struct Enumeration<'a> {
    name: String,
    /// Each pattern with its constant. A value with several patterns comes several times.
    patterns: Vec<(&'a NamedCode, String)>,
}

enum Kind<'a> {
    Flag,
    Integers(i64, i64),
    Names(Enumeration<'a>),
}

struct Field<'a> {
    port: Port<'a>,
    name: String,
    /// The place of its first bit.
    at: usize,
    kind: Kind<'a>,
}

struct Types<'a> {
    globals: Names,
    /// The elements of an array share one.
    enumerations: FxHashMap<(&'a str, &'a [NamedCode]), Enumeration<'a>>,
    declarations: String,
    definitions: String,
}

impl<'a> Types<'a> {
    fn fields(&mut self, ports: &[Port<'a>]) -> Vec<Field<'a>> {
        let (mut names, mut at) = (Names::without(NO_FIELD), 0);
        let field = |&port: &Port<'a>| {
            at += port.bits().len();
            Field {
                port,
                name: names.fresh(port.name),
                at: at - port.bits().len(),
                kind: match port.variable.map(|variable| &variable.domain) {
                    Some(&Domain::Integers { low, high }) => Kind::Integers(low, high),
                    Some(Domain::Names(names)) => Kind::Names(self.enumeration(port.label, names)),
                    _ => Kind::Flag,
                },
            }
        };
        ports.iter().map(field).collect()
    }

    fn enumeration(&mut self, label: &'a str, codes: &'a [NamedCode]) -> Enumeration<'a> {
        let stem = label.split('[').next().unwrap_or(label);
        if let Some(known) = self.enumerations.get(&(stem, codes)) {
            return known.clone();
        }
        let name = self.globals.fresh(&format!("controller_{stem}"));
        let (mut constants, mut listed, mut spelt) = (FxHashMap::default(), Vec::new(), Vec::new());
        let mut patterns = Vec::new();
        for code in codes {
            let constant = constants.entry(&code.name).or_insert_with(|| {
                let constant = self
                    .globals
                    .fresh(&format!("{name}_{}", code.name).to_uppercase());
                listed.push(constant.clone());
                spelt.push(string(&code.name));
                constant
            });
            patterns.push((code, constant.clone()));
        }
        let table = self.globals.fresh(&format!("{name}_names"));
        let table = format!("const char *const {table}[{}]", listed.len());
        let listed = listed.join(",\n    ");
        self.declarations +=
            &format!("\ntypedef enum {{\n    {listed}\n}} {name};\nextern {table};\n");
        self.definitions += &format!("\n{table} = {{{}}};\n", spelt.join(", "));
        let enumeration = Enumeration { name, patterns };
        self.enumerations.insert((stem, codes), enumeration.clone());
        enumeration
    }
}

fn members(fields: &[Field]) -> String {
    let member = |field: &Field| {
        let mut remarks =
            Vec::from_iter((field.name != field.port.name).then(|| string(field.port.name)));
        let kind = match field.kind {
            Kind::Flag => "bool",
            Kind::Names(ref enumeration) => &enumeration.name,
            Kind::Integers(low, high) => {
                remarks.push(format!("{low} to {high}"));
                integer_type(low, high)
            }
        };
        match remarks.is_empty() {
            true => format!("    {kind} {};\n", field.name),
            false => format!("    {kind} {}; /* {} */\n", field.name, remarks.join(", ")),
        }
    };
    match fields {
        [] => "    char unused; /* C has no empty structures. */\n".to_owned(),
        _ => fields.iter().map(member).collect(),
    }
}

impl Field<'_> {
    fn encoding(&self) -> String {
        let (name, at, bits) = (&self.name, self.at, self.port.bits().len());
        let put = |code: &str| format!("put_(seen + {at}, {bits}, {code});");
        match self.kind {
            Kind::Flag => format!("    seen[{at}] = in->{name};\n"),
            Kind::Integers(low, high) => {
                let (low, high) = (integer(low), integer(high));
                let put = put(&format!(
                    "(unsigned long long)in->{name} - (unsigned long long){low}"
                ));
                format!(
                    "    if (in->{name} < {low} || in->{name} > {high})\n        return false;\n    {put}\n"
                )
            }
            Kind::Names(ref enumeration) => {
                let mut seen = FxHashSet::default();
                let firsts = enumeration.patterns.iter().filter(|(_, c)| seen.insert(c));
                let case = |(code, constant): &(&NamedCode, String)| {
                    format!(
                        "    case {constant}: {} break;\n",
                        put(&format!("{}u", code.code))
                    )
                };
                let cases: String = firsts.map(case).collect();
                format!("    switch (in->{name}) {{\n{cases}    default: return false;\n    }}\n")
            }
        }
    }

    /// A code that is no value, which only a broken assumption allows, becomes the first value.
    fn decoding(&self) -> String {
        let code = format!("get_(chosen + {}, {})", self.at, self.port.bits().len());
        let value = match self.kind {
            Kind::Flag => format!("chosen[{}]", self.at),
            Kind::Integers(low, high) => {
                let (kind, span, low) = (integer_type(low, high), high.abs_diff(low), integer(low));
                format!("{code} > {span}u ? {low} : ({kind})({low} + (long long){code})")
            }
            Kind::Names(ref enumeration) => {
                let all = u64::MAX >> (64 - self.port.bits().len());
                let case = |(named, constant): &(&NamedCode, String)| {
                    let (mask, wanted) = (named.mask & all, named.code);
                    format!("\n        ({code} & {mask}u) == {wanted}u ? {constant} :")
                };
                let cases: String = enumeration.patterns.iter().map(case).collect();
                format!("{cases}\n        {}", enumeration.patterns[0].1)
            }
        };
        format!("    out->{} = {value};\n", self.name).replace(" \n", "\n")
    }
}

fn integer_type(low: i64, high: i64) -> &'static str {
    match low >= -32767 && high <= 32767 {
        true => "int",
        false => "long long",
    }
}

fn integer(value: i64) -> String {
    match value {
        i64::MIN => format!("({} - 1)", value + 1),
        _ => value.to_string(),
    }
}

/// A literal in ASCII that holds no trigraph, and that can neither open nor close a comment.
fn string(text: &str) -> String {
    let escaped = text.bytes().map(|byte| match byte {
        b'"' | b'\\' | b'?' | b'*' | ..b' ' | 127.. => format!("\\{byte:03o}"),
        _ => char::from(byte).to_string(),
    });
    format!("\"{}\"", escaped.collect::<String>())
}
