//! From a source to its analysis, with the `.part` file that goes with it.

use std::path::Path;

use ltlf_grammar::{Analysis, Decoded, Document, Encoding, Overrides};

use super::options::ProblemOptions;
use super::source::Source;

/// The text of a `.part` file.
#[derive(Clone)]
pub(super) struct Part {
    pub(super) name: String,
    pub(super) text: String,
}

impl Part {
    fn read(source: &Source) -> Result<Part, String> {
        Ok(Part {
            name: source.name(),
            text: source.read()?.text,
        })
    }
}

/// A specification that could be read, with or without errors in it.
pub(super) struct Input {
    pub(super) name: String,
    /// The lines of its file that come before its text.
    pub(super) lines_before: usize,
    pub(super) encoding: Encoding,
    pub(super) part: Option<Part>,
    pub(super) analysis: Analysis,
}

/// Reads sources under the options of one run.
#[derive(Clone)]
pub(super) struct Reader {
    pub(super) overrides: Overrides,
    /// Whether a `.part` file beside a specification counts when none was named.
    pub(super) finds_siblings: bool,
    /// Read only once, because it may be a pipe.
    named_part: Option<Result<Part, String>>,
}

impl Reader {
    pub(super) fn new(options: &ProblemOptions) -> Reader {
        let named_part = options.part_file.as_deref();
        Reader {
            overrides: options.overrides(),
            finds_siblings: true,
            named_part: named_part.map(|path| Part::read(&Source::at(path))),
        }
    }

    /// The analysis of `source`, or why it or its `.part` file cannot be read.
    pub(super) fn read(&self, source: &Source) -> Result<Input, String> {
        let name = source.name();
        let extension = Path::new(&name).extension();
        if extension.is_some_and(|extension| extension.eq_ignore_ascii_case("part")) {
            return Err(format!(
                "{name} holds only roles; name the .ltlf or .tlsf file that it goes with"
            ));
        }
        let Decoded { text, encoding, .. } = source.read()?;
        let part = self.part_for(source).transpose()?;
        let mut overrides = self.overrides.clone();
        overrides.part = part.as_ref().map(|part| part.text.clone());
        let language = source.language(&text);
        let analysis = Document::new(text, language).analyze(&overrides);
        Ok(Input {
            name,
            lines_before: match source {
                Source::Formula { lines_before, .. } => *lines_before,
                _ => 0,
            },
            encoding,
            part,
            analysis,
        })
    }

    fn part_for(&self, source: &Source) -> Option<Result<Part, String>> {
        if self.named_part.is_some() || !self.finds_siblings {
            return self.named_part.clone();
        }
        source.sibling_part().map(|part| Part::read(&part))
    }
}
