//! Paths and files as they come: odd names, odd encodings, links, and pipes that close.

use std::io::Read;
use std::process::Stdio;

use serde_json::Value;

use crate::support::{Folder, Run, command};

/// The file and verdict of each report, with `/` between folders.
fn verdicts(run: &Run) -> Vec<String> {
    let line = |report: &Value| {
        let [file, verdict] = ["file", "verdict"].map(|key| report[key].as_str().unwrap());
        format!("{} {verdict}", file.replace('\\', "/"))
    };
    run.json_lines().iter().map(line).collect()
}

#[test]
fn a_folder_means_every_specification_under_it_in_order() {
    let folder = Folder::with(&[
        ("specs/z.ltlf", "F o"),
        ("specs/mes fichiers/été.ltlf", "F o"),
        ("specs/LOUD.LTLF", "F a"),
        ("specs/LOUD.PART", ".inputs a\n.outputs b"),
        ("specs/folder.tlsf/inner.ltlf", "F o"),
        ("specs/notes.txt", "not a specification"),
    ]);
    let checked = folder.run(&["check", "--format=json", "specs"]).exits(1);
    let expected = [
        "specs/LOUD.LTLF unrealizable",
        "specs/folder.tlsf/inner.ltlf realizable",
        "specs/mes fichiers/été.ltlf realizable",
        "specs/z.ltlf realizable",
    ];
    assert_eq!(verdicts(&checked), expected);
}

#[test]
fn no_path_means_the_current_folder_which_must_hold_something() {
    let folder = Folder::with(&[]);
    let empty = folder.run(&["check"]).exits(2);
    assert!(empty.stderr.contains("no .tlsf or .ltlf file"), "{empty:?}");
    folder.write("a.ltlf", "F o");
    folder.run(&["check"]).exits(0);
}

#[test]
fn a_missing_file_is_named_with_the_cause() {
    let folder = Folder::with(&[("a.ltlf", "F o")]);
    for args in [
        &["check", "absent"][..],
        &["check", "a.ltlf", "--part-file=absent"],
    ] {
        let checked = folder.run(args).exits(2);
        assert!(
            checked.stderr.contains("cannot read absent: "),
            "{checked:?}"
        );
        assert!(!checked.stdout.contains("realizable"), "{checked:?}");
    }
}

#[test]
fn an_error_in_a_part_file_is_shown_in_that_file() {
    let folder = Folder::with(&[("a.ltlf", "F b"), ("a.part", ".outputs b\n.imputs a\n")]);
    let text = folder.run(&["check", "a.ltlf"]).exits(2);
    assert!(text.stderr.contains("a.part:2:"), "{text:?}");
    let report = folder.run(&["check", "--format=json", "a.ltlf"]).json();
    assert_eq!(report["diagnostics"][0]["file"], "a.part");
}

#[test]
fn encodings_and_line_ends_do_not_change_the_result() {
    let utf16 = |text: &str| -> Vec<u8> {
        let marked = format!("\u{feff}{text}");
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect()
    };
    let latin = |text: &str| -> Vec<u8> { text.chars().map(|c| c as u8).collect() };
    let savers: [fn(&str) -> Vec<u8>; 5] = [
        utf16,
        latin,
        |text| format!("\u{feff}{text}").into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
    ];
    let folder = Folder::with(&[]);
    for save in savers {
        folder.write("a.ltlf", save("// café\nG (a <-> b)\n"));
        folder.write(
            "a.part",
            save(".inputs a # é\n.outputs b\n.unobservables a"),
        );
        let report = folder
            .run(&["check", "--format=json", "a.ltlf"])
            .exits(1)
            .json();
        assert_eq!(report["hidden"][0], "a");

        folder.write("a.ltlf", save("// café\nG (a <-> b)\nF typo\n"));
        let text = folder.run(&["check", "a.ltlf"]).exits(2);
        assert!(text.stderr.contains("a.ltlf:3:3"), "{text:?}");
    }
}

#[test]
fn what_is_no_specification_gets_no_verdict() {
    let folder = Folder::with(&[
        ("empty.ltlf", ""),
        ("empty.tlsf", ""),
        ("a.part", ".inputs i"),
    ]);
    folder.write("binary.ltlf", (0..=255).collect::<Vec<u8>>());
    for file in ["empty.ltlf", "empty.tlsf", "binary.ltlf", "a.part"] {
        let checked = folder.run(&["check", file]).exits(2);
        assert!(checked.stderr.contains(file), "{checked:?}");
        assert!(!checked.stderr.contains('\u{1b}'), "{checked:?}");
    }
}

#[test]
fn a_reader_that_leaves_early_ends_the_run_quietly() {
    let folder = Folder::with(&[("long.ltlf", &"G (i -> F o);\n".repeat(20_000))]);
    let mut convert = command(folder.path(), &["convert", "--to=ltlf", "long.ltlf"]);
    let mut child = convert
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let mut stderr = String::new();
    child
        .stderr
        .take()
        .unwrap()
        .read_to_string(&mut stderr)
        .unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(2));
    assert!(!stderr.to_lowercase().contains("pipe"), "{stderr}");
}

#[cfg(unix)]
#[test]
fn links_are_followed_but_not_in_circles() {
    let folder = Folder::with(&[("specs/a.ltlf", "F o"), ("elsewhere/b.ltlf", "F o")]);
    for (link, target) in [
        ("specs/again", "."),
        ("specs/dangling", "nowhere"),
        ("specs/linked", "../elsewhere"),
        ("specs/self.ltlf", "self.ltlf"),
    ] {
        std::os::unix::fs::symlink(target, folder.path().join(link)).unwrap();
    }
    let checked = folder.run(&["check", "--format=json", "specs"]).exits(2);
    let expected = [
        "specs/a.ltlf realizable",
        "specs/linked/b.ltlf realizable",
        "specs/self.ltlf invalid",
    ];
    assert_eq!(verdicts(&checked), expected);
}

#[cfg(unix)]
#[test]
fn a_part_file_that_cannot_be_read_is_not_ignored() {
    let folder = Folder::with(&[("a.ltlf", "F o")]);
    std::os::unix::fs::symlink("nowhere", folder.path().join("a.part")).unwrap();
    let checked = folder.run(&["check", "a.ltlf"]).exits(2);
    assert!(checked.stderr.contains("cannot read a.part"), "{checked:?}");
}

#[cfg(target_os = "linux")]
#[test]
fn a_name_need_not_be_unicode() {
    use std::os::unix::ffi::OsStrExt;

    let folder = Folder::with(&[]);
    folder.write(std::ffi::OsStr::from_bytes(b"caf\xe9.ltlf"), "F o");
    let checked = folder.run(&["check", "--format=json", "."]).exits(0);
    assert_eq!(verdicts(&checked), ["./caf\u{fffd}.ltlf realizable"]);
}
