//! Random edits and requests over many documents, for a test and for the memory benchmark.

use std::ops::Range;

use fastrand::Rng;
use serde_json::json;

use super::{Editor, File};

const HEADER: &str = "// @inputs i, u\n// @unobservable u\n// @outputs o\n// @next weak\n";
/// Each of these is realizable together with the others...
const HARMLESS: [&str; 3] = ["G (i -> o);\n", "F o;\r\n", "/* é😀 */ X[!] o;\r"];
/// ...and with this one, none is.
const FATAL: &str = "F u;\n";
const NOISE: [&str; 10] = ["(", " ", "\n", "\r", "😀", "/*", "G ", "o", "&", ";"];

pub(crate) struct Storm {
    rng: Rng,
    pub(crate) files: Vec<File>,
    /// Each file's text before the noise that it now has, if any.
    clean: Vec<Option<String>>,
    /// The right verdict for each version of each file; `None` for those with noise.
    pub(crate) verdicts: Vec<Vec<Option<&'static str>>>,
}

impl Storm {
    pub(crate) fn open(editor: &mut Editor, files: usize, seed: u64) -> Storm {
        let text = format!("{HEADER}F (i | u | o);\n");
        Storm {
            rng: Rng::with_seed(seed),
            files: (0..files)
                .map(|n| editor.open(&format!("{n}.ltlf"), &text))
                .collect(),
            clean: vec![None; files],
            verdicts: vec![vec![None, Some("realizable")]; files],
        }
    }

    /// Sends one edit or request. Returns the id of a request.
    pub(crate) fn gust(&mut self, editor: &mut Editor) -> Option<i64> {
        let n = self.rng.usize(..self.files.len());
        match self.rng.u8(..10) {
            0..3 => return Some(self.request(editor, n)),
            3..5 => self.add_noise(editor, n),
            _ if self.clean[n].is_some() => self.remove_noise(editor, n),
            _ => self.change_requirements(editor, n),
        }
        None
    }

    /// Leaves every file without noise.
    pub(crate) fn calm(&mut self, editor: &mut Editor) {
        (0..self.files.len()).for_each(|n| self.remove_noise(editor, n));
    }

    fn request(&mut self, editor: &mut Editor, n: usize) -> i64 {
        let mut params = self.files[n].whole();
        params["position"] = json!({"line": self.rng.u32(..12), "character": self.rng.u32(..30)});
        let method = self
            .rng
            .choice(["hover", "codeLens", "codeAction", "inlayHint"])
            .unwrap();
        editor.ask(&format!("textDocument/{method}"), params)
    }

    fn add_noise(&mut self, editor: &mut Editor, n: usize) {
        let text = &self.files[n].text;
        self.clean[n].get_or_insert_with(|| text.clone());
        let places: Vec<usize> = (0..=text.len())
            .filter(|&at| is_position(text, at))
            .collect();
        let start = self.rng.usize(..places.len());
        let end = (start + self.rng.usize(..4)).min(places.len() - 1);
        let noise = self.rng.choice(NOISE).unwrap();
        self.edit(editor, n, places[start]..places[end], noise);
    }

    /// Edits only the part that differs, so that a server which has lost step stays lost.
    fn remove_noise(&mut self, editor: &mut Editor, n: usize) {
        let Some(clean) = self.clean[n].take() else {
            return;
        };
        let text = &self.files[n].text;
        let same = text.bytes().zip(clean.bytes()).take_while(|(a, b)| a == b);
        let start = (0..=same.count())
            .rfind(|&at| is_position(text, at))
            .unwrap();
        let kept = |end: &usize| is_position(text, *end) && clean[start..].ends_with(&text[*end..]);
        let end = (start..=text.len()).find(kept).unwrap();
        let new = &clean[start..clean.len() - (text.len() - end)];
        self.edit(editor, n, start..end, new);
    }

    fn change_requirements(&mut self, editor: &mut Editor, n: usize) {
        let line = self.rng.choice([&HARMLESS[..], &[FATAL]].concat()).unwrap();
        match self.files[n].text.find(line) {
            Some(start) => self.edit(editor, n, start..start + line.len(), ""),
            None => self.edit(editor, n, HEADER.len()..HEADER.len(), line),
        }
    }

    fn edit(&mut self, editor: &mut Editor, n: usize, span: Range<usize>, new: &str) {
        editor.edit(&mut self.files[n], span, new);
        let verdict = match self.files[n].text.contains(FATAL) {
            true => "unrealizable",
            false => "realizable",
        };
        self.verdicts[n].push(self.clean[n].is_none().then_some(verdict));
    }
}

/// Whether LSP can name the byte offset `at`.
fn is_position(text: &str, at: usize) -> bool {
    text.is_char_boundary(at) && !(text[..at].ends_with('\r') && text[at..].starts_with('\n'))
}
