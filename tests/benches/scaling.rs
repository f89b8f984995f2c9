//! How time and memory grow with the size of the input, from a small file to a million steps.

#[expect(dead_code, reason = "only a baseline needs its address space limited")]
mod measure;

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::Command;

use crate::measure::{EXECUTABLE, Fallible, Limits, Usage};

const SCRATCH: &str = env!("CARGO_TARGET_TMPDIR");
const EXAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples");

/// A hidden word reaches the sensors a step late, so a random log keeps the assumptions and seldom repeats.
const ECHO: &str = "
INFO { TITLE: \"Echo\" DESCRIPTION: \"\" SEMANTICS: Finite,Mealy TARGET: Mealy }
// @unobservable word
MAIN {
  INPUTS { word[16]; seen[16]; }
  OUTPUTS { copy[16]; }
  REQUIRE { &&[0 <= i < 16] ((word[i] -> X seen[i]) && (!word[i] -> X !seen[i])); }
  ASSERT { &&[0 <= i < 16] (copy[i] <-> seen[i]); }
}";

fn main() -> Fallible<()> {
    println!("| Work | CPU seconds | Peak MiB |\n| --- | ---: | ---: |");
    let small = format!("{EXAMPLES}/paper.ltlf");
    for more in [&["--verdict-only"][..], &[]] {
        let title = format!("A small file: `check {}`", more.join(" "));
        show(
            &title,
            &[&["check", &small], more].concat(),
            101,
            "realizable",
        )?;
    }
    for count in [2_000, 20_000] {
        let path = format!("{SCRATCH}/responses.ltlf");
        let responses = (0..count).map(|k| format!("G(i{k} -> F o{k})"));
        std::fs::write(&path, Vec::from_iter(responses).join(" &\n"))?;
        let args = ["check", "--verdict-only", "--ins=/^i/", &path];
        show(
            &format!("{count} independent responses"),
            &args,
            3,
            " realizable",
        )?;
    }
    let (specification, log) = (
        format!("{SCRATCH}/echo.tlsf"),
        format!("{SCRATCH}/echo.csv"),
    );
    std::fs::write(&specification, ECHO)?;
    for steps in [100_000, 1_000_000] {
        write_log(log.as_ref(), steps)?;
        let args = ["replay", "--summary", &specification, &log];
        show(&format!("`replay` of {steps} steps"), &args, 1, "satisfied")?;
    }
    Ok(())
}

/// Prints the median of several runs, each of which must print `answer`.
fn show(title: &str, args: &[&str], runs: usize, answer: &str) -> Fallible<()> {
    let mut usages = Vec::new();
    for _ in 0..runs {
        let (output, usage) = measure::run(Command::new(EXECUTABLE).args(args), Limits::cpu(300))?;
        if !output.contains(answer) {
            return Err(format!("{title}: expected {answer}, and got {output}").into());
        }
        usages.push(usage);
    }
    usages.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    let Usage { seconds, mib } = usages[runs / 2];
    println!("| {title} | {seconds:.4} | {mib:.0} |");
    Ok(())
}

fn write_log(path: &Path, steps: usize) -> Fallible<()> {
    let mut log = BufWriter::new(File::create(path)?);
    let names = ["seen", "copy"].map(|bus| (0..16).map(move |bit| format!("{bus}_{bit}")));
    writeln!(
        log,
        "{}",
        Vec::from_iter(names.into_iter().flatten()).join(",")
    )?;
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..steps {
        let word = Vec::from_iter((0..16).map(|_| if random.bool() { "1" } else { "0" })).join(",");
        writeln!(log, "{word},{word}")?;
    }
    Ok(log.flush()?)
}
