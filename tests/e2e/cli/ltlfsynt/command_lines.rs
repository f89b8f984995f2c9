//! Random command lines in Spot's dialect, clear of the cases in which Spot is known to be wrong.

use fastrand::Rng;

use crate::support::Folder;

/// Names that our own syntax would read as keywords or as a bus, and some that tell their role.
const NAMES: [&str; 10] = ["a", "r", "r_0", "last", "tt", "b.c", "i1", "o1", "o2", "u1"];
const UNARY: [&str; 17] = [
    "!",
    "~",
    "X",
    "X ",
    "() ",
    "X[!]",
    "X[!] ",
    "X[2!]",
    "F",
    "<>",
    "G",
    "[]",
    "F[1..]",
    "F[0 to 1]",
    "G[1:$]",
    "F[1:2!]",
    "G[0,1]",
];
const BINARY: [&str; 18] = [
    "&", " && ", "*", " /\\ ", "|", "+", " \\/ ", "->", " => ", "<->", " <=> ", " xor ", "^", " U",
    " R ", " W", " M ", " V ",
];

pub(super) struct CommandLine {
    pub(super) formula: String,
    pub(super) flags: Vec<String>,
    pub(super) is_moore: bool,
}

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

/// Brackets are often left out, so that both tools must agree on precedence too.
fn formula(rng: &mut Rng, names: &[&str], depth: u8) -> String {
    let operand = |rng: &mut Rng| match rng.bool() {
        true => format!("({})", formula(rng, names, depth - 1)),
        false => formula(rng, names, depth - 1),
    };
    match rng.u8(..8) {
        _ if depth == 0 => format!(
            "{}{}",
            pick(rng, names),
            pick(rng, &["", "", "", "=0", "=1"])
        ),
        0..3 => format!("{}{}", pick(rng, &UNARY), operand(rng)),
        _ => format!("{}{}{}", operand(rng), pick(rng, &BINARY), operand(rng)),
    }
}

impl CommandLine {
    /// Any `.part` file that it names is written to `folder`.
    pub(super) fn random(rng: &mut Rng, folder: &Folder, is_finite: bool) -> CommandLine {
        let has_lists = rng.u8(..8) > 0;
        let mut names = NAMES[if has_lists { 0 } else { 6 }..].to_vec();
        rng.shuffle(&mut names);
        names.truncate(4);
        let (inputs, outputs) = names.split_at(rng.usize(1..=2));
        let is_moore = rng.u8(..3) == 0;
        // Whichever algorithm it uses, `ltlsynt` can be wrong with both.
        let may_hide = is_finite || !is_moore;
        let hidden = &inputs[..rng.usize(..=1) * usize::from(may_hide)];

        let mut lists = vec![
            ("ins", inputs),
            ("outs", outputs),
            ("unobservable-ins", hidden),
        ];
        match rng.u8(..6) {
            0 => drop(lists.remove(0)),
            1 => drop(lists.remove(1)),
            // A second list of one kind replaces the first, or adds to it.
            2 => lists.push(("ins", &outputs[..1])),
            3 if may_hide => lists.push(("unobservable-ins", &inputs[inputs.len() - 1..])),
            _ => {}
        }
        rng.shuffle(&mut lists);
        let mut flags = vec!["--global-equivalence=no".to_owned()];
        for (at, (option, list)) in lists.into_iter().enumerate().filter(|_| has_lists) {
            let entry = |name: &&str| match rng.u8(..8) {
                0 => format!("/^{}/", &name[..1]),
                1 => name.to_uppercase(),
                _ => (*name).to_owned(),
            };
            let entries: Vec<String> = list.iter().map(entry).collect();
            if rng.u8(..3) == 0 {
                let heading = option.replace("unobservable-ins", "unobservables");
                let heading = heading.replace("ins", "inputs").replace("outs", "outputs");
                folder.write(
                    format!("{at}.part"),
                    format!(".{heading} {}\n", entries.join("\n")),
                );
                flags.push(format!("--part-file={at}.part"));
            } else {
                flags.push(format!("--{option}={}", entries.join(",")));
            }
        }
        names.retain(|&name| has_lists || may_hide || name != "u1");
        flags.extend(is_moore.then(|| "--semantics=moore".to_owned()));
        flags.extend((!is_finite && !is_moore).then(|| "--algo=sd".to_owned()));
        CommandLine {
            formula: formula(rng, &names, 3),
            flags,
            is_moore,
        }
    }

    pub(super) fn arguments<'a>(&'a self, more: &[&'a str]) -> Vec<&'a str> {
        let flags = self.flags.iter().map(String::as_str);
        (more
            .iter()
            .copied()
            .chain(flags)
            .chain(["-f", &self.formula]))
        .collect()
    }
}
