//! Hovers on a solved specification. Each describes one play, and starts with what is known.

mod beliefs;
mod requirement;
mod signal;

use std::ops::Range;

use ltlf_problem::ClauseId;
use ltlf_synthesis::{Knowledge, Play, Step};

use super::Explainer;
use super::page::Page;
use super::wording::ANYTHING;

/// With a few lines of text, this many rows fit a hover of VS Code.
const MOST_STEPS: usize = 6;
/// A longer cell would make its row wrap, and so is not repeated.
const LONGEST_REPEATED: usize = 32;
const HIDING_DIRECTIVES: [&str; 2] = ["@unobservable", "@unreliable"];

/// A play, and the step in it that the user is looking at; 0 is the start.
#[derive(Clone, Copy)]
struct Focus<'a> {
    play: &'a Play,
    selected: usize,
}

impl Explainer<'_> {
    /// The Markdown for the text at `offset`, and the span that it is about.
    pub(crate) fn hover(
        &self,
        offset: usize,
        play: &Play,
        selected: usize,
    ) -> Option<(Range<usize>, String)> {
        let selected = selected.min(play.steps.len());
        let focus = Focus { play, selected };
        let named = self.specification.signals_at(offset);
        let mut page = Page::default();
        let line = self.line_at(offset)?;
        let span = if is_hiding_directive(&self.source[line.clone()]) {
            self.beliefs(&mut page, focus);
            line
        } else if let Some((span, signals)) = named {
            self.signal(&mut page, focus, &signals)?;
            span
        } else if let Some(clause) = self.requirement_at(offset).filter(|_| play.judged) {
            self.requirement(&mut page, focus, clause);
            self.specification.clause(clause).span
        } else if self.is_head(&line) {
            self.beliefs(&mut page, focus);
            line
        } else {
            return None;
        };
        Some((span, page.markdown()))
    }

    /// "in step 3 of its best try".
    fn moment(&self, focus: Focus) -> String {
        let (play, length) = (self.play_name(focus.play), focus.play.steps.len());
        match focus.selected {
            0 => "at the start".to_owned(),
            step if length > MOST_STEPS && step < length => {
                format!("in step {step} of {length} of {play}")
            }
            step => format!("in step {step} of {play}"),
        }
    }

    /// The moves of the steps around the selected one, each with a `cell` of its own.
    fn steps_table(
        &self,
        page: &mut Page,
        focus: Focus,
        heading: &str,
        cell: impl Fn(usize) -> String,
    ) {
        let mut headings = self.move_headings();
        headings.push(heading.to_owned());
        let (window, length) = (focus.window(), focus.play.steps.len());
        let row = |at: usize| {
            let mut label = match at + 1 {
                number if number == focus.selected && number < length => format!("**{number}** ◀"),
                number => number.to_string(),
            };
            if at == window.start && at > 0 {
                label.insert_str(0, "… ");
            } else if at + 1 == window.end && window.end < length {
                label.push_str(" …");
            }
            if focus.play.loop_start == Some(at) {
                label.push_str(" ↻");
            }
            let mut row = self.move_cells(label, &focus.play.steps[at]);
            row.push(match cell(at) {
                own if own.len() > LONGEST_REPEATED && at > window.start && own == cell(at - 1) => {
                    "the same".to_owned()
                }
                own => own,
            });
            row
        };
        page.table(headings, window.clone().map(row).collect());
    }

    fn line_at(&self, offset: usize) -> Option<Range<usize>> {
        let (before, after) = self.source.split_at_checked(offset)?;
        let start = before.rfind(['\n', '\r']).map_or(0, |newline| newline + 1);
        Some(start..offset + after.find(['\n', '\r']).unwrap_or(after.len()))
    }

    /// Whether `line` opens the file, or one of the blocks that stand for all of it.
    fn is_head(&self, line: &Range<usize>) -> bool {
        let first_word = self.source[line.clone()]
            .trim_start()
            .split([' ', '{', ':'])
            .next();
        line.start == 0
            || line.contains(&self.specification.anchor().start)
            || matches!(first_word, Some("INFO" | "TITLE"))
    }

    fn requirement_at(&self, offset: usize) -> Option<ClauseId> {
        self.all_clauses().find(|&id| {
            !self.problem.clauses[id.index()].section.is_assumption()
                && self.specification.clause(id).span.contains(&offset)
        })
    }
}

/// What the controller knows, if `possible` is what the hidden signals may be.
fn as_known(possible: String) -> String {
    match &possible[..] {
        ANYTHING => "nothing".to_owned(),
        _ => possible,
    }
}

fn is_hiding_directive(line: &str) -> bool {
    let line = line.trim_start();
    let comment = line.strip_prefix("//").or_else(|| line.strip_prefix('#'));
    comment.is_some_and(|text| {
        HIDING_DIRECTIVES
            .iter()
            .any(|word| text.trim_start().starts_with(word))
    })
}

impl<'a> Focus<'a> {
    fn step(self) -> Option<&'a Step> {
        self.play.steps.get(self.selected.checked_sub(1)?)
    }

    fn knowledge(self) -> Option<&'a Knowledge> {
        let of_step = self.step().map(|step| &step.knowledge);
        of_step.or(self.play.initial.as_ref())
    }

    /// The positions of the steps that are shown: those around the selected one.
    fn window(self) -> Range<usize> {
        let length = self.play.steps.len();
        let start = self.selected.saturating_sub(1 + MOST_STEPS / 2);
        let start = start.min(length.saturating_sub(MOST_STEPS));
        start..length.min(start + MOST_STEPS)
    }
}
