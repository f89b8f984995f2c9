//! `fmt`.

use std::fs;

use ltlf_grammar::{Document, Language, Overrides, decode};
use walkdir::WalkDir;

use crate::support::{Folder, run, run_with_stdin, shared};

const UNTIDY: &str = "// café\nG(i->F o)";
const TIDY: &str = "// café\nG (i -> F o)\n";
const BROKEN: &str = "G(i->F o";

fn contents(folder: &Folder, name: &str) -> Vec<u8> {
    fs::read(folder.path().join(name)).unwrap()
}

#[test]
fn check_lists_what_would_change_and_changes_nothing() {
    let folder = Folder::with(&[("tidy.ltlf", TIDY), ("deep/untidy.ltlf", UNTIDY)]);
    let listed = folder.run(&["fmt", "--check", "."]).exits(1).stdout;
    assert!(
        listed.ends_with("untidy.ltlf:2: not formatted\n") && listed.lines().count() == 1,
        "{listed}"
    );
    assert_eq!(contents(&folder, "deep/untidy.ltlf"), UNTIDY.as_bytes());

    folder.run(&["fmt", "."]).exits(0);
    assert_eq!(contents(&folder, "deep/untidy.ltlf"), TIDY.as_bytes());
    assert_eq!(folder.run(&["fmt", "--check", "."]).exits(0).stdout, "");
}

#[test]
fn a_file_with_errors_is_left_alone_and_stops_no_other() {
    let folder = Folder::with(&[("a.ltlf", BROKEN), ("c.ltlf", UNTIDY)]);
    let errors = folder
        .run(&["fmt", "a.ltlf", "b.ltlf", "c.ltlf"])
        .exits(2)
        .stderr;
    for words in [
        "never closed",
        "cannot format a.ltlf: it has errors",
        "cannot read b.ltlf",
    ] {
        assert!(errors.contains(words), "{errors}");
    }
    assert_eq!(contents(&folder, "a.ltlf"), BROKEN.as_bytes());
    assert_eq!(contents(&folder, "c.ltlf"), TIDY.as_bytes());
}

#[test]
fn standard_input_comes_back_even_with_errors() {
    assert_eq!(run_with_stdin(&["fmt", "-"], UNTIDY).exits(0).stdout, TIDY);
    assert_eq!(run_with_stdin(&["fmt", "-"], TIDY).exits(0).stdout, TIDY);
    assert_eq!(
        run_with_stdin(&["fmt", "-"], BROKEN).exits(2).stdout,
        BROKEN
    );
    assert_eq!(run(&["fmt", "-f", "a&b"]).exits(0).stdout, "a & b\n");
}

#[test]
fn the_encoding_and_the_line_ends_stay() {
    fn marked(text: &str) -> String {
        format!("\u{feff}{text}")
    }
    let encodings: [fn(&str) -> Vec<u8>; 5] = [
        |text| marked(text).into_bytes(),
        |text| {
            marked(text)
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect()
        },
        |text| {
            marked(text)
                .encode_utf16()
                .flat_map(u16::to_be_bytes)
                .collect()
        },
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.chars().map(|c| c as u8).collect(),
    ];
    let folder = Folder::with(&[]);
    for encode in encodings {
        for line_end in ["\n", "\r\n", "\r"] {
            folder.write("a.ltlf", encode(&UNTIDY.replace('\n', line_end)));
            folder.run(&["fmt", "a.ltlf"]).exits(0);
            assert_eq!(
                contents(&folder, "a.ltlf"),
                encode(&TIDY.replace('\n', line_end))
            );
        }
    }
}

#[cfg(unix)]
#[test]
fn a_file_is_replaced_in_one_step_behind_its_link_and_with_its_permissions() {
    use std::io::Read;
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::with(&[("real/a.ltlf", UNTIDY)]);
    let (real, link) = (
        folder.path().join("real/a.ltlf"),
        folder.path().join("link.ltlf"),
    );
    symlink("real/a.ltlf", &link).unwrap();
    fs::set_permissions(&real, fs::Permissions::from_mode(0o444)).unwrap();
    assert!(
        folder
            .run(&["fmt", "link.ltlf"])
            .exits(2)
            .stderr
            .contains("read-only")
    );

    fs::set_permissions(&real, fs::Permissions::from_mode(0o664)).unwrap();
    let mut earlier_reader = fs::File::open(&real).unwrap();
    folder.run(&["fmt", "link.ltlf"]).exits(0);
    assert!(link.is_symlink());
    assert_eq!(contents(&folder, "real/a.ltlf"), TIDY.as_bytes());
    assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o664);
    assert_eq!(fs::read_dir(folder.path().join("real")).unwrap().count(), 1);
    let mut seen = String::new();
    earlier_reader.read_to_string(&mut seen).unwrap();
    assert_eq!(seen, UNTIDY);
}

#[test]
fn the_examples_are_formatted() {
    run(&["fmt", "--check", "examples"]).exits(0);
}

#[test]
fn every_corpus_file_keeps_its_problem() {
    let Some(shared) = shared("formatting the corpus") else {
        return;
    };
    let mut checked = 0;
    for entry in WalkDir::new(shared.join("corpus")) {
        let path = entry.unwrap().into_path();
        let Some(language) = path
            .extension()
            .and_then(|e| Language::from_extension(e.to_str()?))
        else {
            continue;
        };
        let read = |path| Some(decode(&fs::read(path).ok()?).unwrap().text);
        let mut overrides = Overrides::default();
        overrides.part = read(path.with_extension("part"));
        let analyze = |text| Document::new(text, language).analyze(&overrides);
        let before = analyze(read(path.clone()).unwrap());
        let after = analyze(
            before
                .format()
                .unwrap_or_else(|e| panic!("{path:?}: {e}"))
                .text,
        );
        let [old, new] =
            [&before, &after].map(|analysis| analysis.specification().unwrap().problem());
        assert!(old == new, "{path:?} has another problem");
        assert_eq!(after.format().unwrap().edits, [], "{path:?} changes again");
        checked += 1;
    }
    assert!(checked > 0);
}
