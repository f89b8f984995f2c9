//! Hovers on a solved specification. Each describes one play, and fits on a screen.

mod beliefs;
mod requirement;
mod signal;

use std::ops::Range;

use ltlf_problem::ClauseId;
use ltlf_synthesis::{Play, Step};

use super::Explainer;
use super::page::Page;
use super::story::window;

const MOST_ROWS: usize = 12;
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
        } else if let Some(clause) = self.requirement_at(offset) {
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
    /// Up to `most` steps around the selected one, each with its number.
    fn steps(self, most: usize) -> impl Iterator<Item = (usize, &'a Step)> {
        let shown = window(self.play.steps.len(), self.selected.saturating_sub(1), most);
        shown.map(move |index| (index + 1, &self.play.steps[index]))
    }

    /// The number of a step, marked if the user has picked it out.
    fn label(self, number: usize) -> String {
        match number == self.selected && number < self.play.steps.len() {
            true => format!("**{number}** ◀"),
            false => number.to_string(),
        }
    }

    /// A remark on the steps that a table of at most `most` steps leaves out.
    fn omissions(self, most: usize) -> String {
        let length = self.play.steps.len();
        let shown = window(length, self.selected.saturating_sub(1), most);
        match length {
            0 => "No step has been played yet.".to_owned(),
            _ if shown.len() == length => String::new(),
            _ => format!(
                "These are steps {} to {} of {length}.",
                shown.start + 1,
                shown.end
            ),
        }
    }
}
