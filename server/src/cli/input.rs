//! From a source to its analysis, with the `.part` file that goes with it.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use ltlf_grammar::{Analysis, Decoded, Document, Encoding, Language, Overrides};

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

/// Puts a text in another tool's dialect into ours, and may change the options to match, or says
/// why the tool would not take it.
pub(super) type Adapter =
    Arc<dyn Fn(&str, Language, &mut Overrides) -> Result<Option<Rewritten>, String> + Send + Sync>;

/// A text in our own syntax.
pub(super) struct Rewritten {
    pub(super) text: String,
    /// For each token in order, its span in `text` and its span as it was typed.
    pub(super) pieces: Vec<(Range<usize>, Range<usize>)>,
}

/// The text as it was typed, where another was read in its place.
pub(super) struct Typed {
    pub(super) text: String,
    pieces: Vec<(Range<usize>, Range<usize>)>,
}

impl Typed {
    /// What was typed for `span` of the text that was read.
    pub(super) fn span(&self, span: &Range<usize>) -> Range<usize> {
        let first = self.pieces.iter().find(|(read, _)| read.end > span.start);
        let last = self.pieces.iter().rfind(|(read, _)| read.start < span.end);
        let start = first.map_or(self.text.len(), |(_, typed)| typed.start);
        start..last.map_or(start, |(_, typed)| typed.end.max(start))
    }
}

/// A specification that could be read, with or without errors in it.
pub(super) struct Input {
    pub(super) name: String,
    /// The lines of its file that come before its text.
    pub(super) lines_before: usize,
    pub(super) encoding: Encoding,
    pub(super) part: Option<Part>,
    pub(super) typed: Option<Typed>,
    /// With the text of the `.part` file.
    pub(super) overrides: Overrides,
    pub(super) analysis: Analysis,
}

/// Reads sources under the options of one run.
#[derive(Clone)]
pub(super) struct Reader {
    pub(super) overrides: Overrides,
    /// Whether a `.part` file beside a specification counts when none was named.
    pub(super) finds_siblings: bool,
    pub(super) adapter: Option<Adapter>,
    /// Read only once, because it may be a pipe.
    named_part: Option<Result<Part, String>>,
}

impl Reader {
    pub(super) fn new(options: &ProblemOptions) -> Reader {
        let named_part = options.part_file.as_deref();
        Reader {
            overrides: options.overrides(),
            finds_siblings: true,
            adapter: None,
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
        let adapter = self.adapter.as_ref();
        let adapted = adapter.map_or(Ok(None), |adapt| adapt(&text, language, &mut overrides));
        let (text, typed) = match adapted.map_err(|cause| format!("cannot use {name}: {cause}"))? {
            Some(Rewritten { text: ours, pieces }) => (ours, Some(Typed { text, pieces })),
            None => (text, None),
        };
        let analysis = Document::new(text, language).analyze(&overrides);
        Ok(Input {
            name,
            lines_before: match source {
                Source::Formula { lines_before, .. } => *lines_before,
                _ => 0,
            },
            encoding,
            part,
            typed,
            overrides,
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
