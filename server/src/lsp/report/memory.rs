//! Keeps earlier findings in view until there are new ones, so that squiggles do not flicker.

use std::ops::Range;
use std::sync::{Arc, Weak};

use ltlf_problem::Problem;

use super::findings::{self, Finding};
use super::known::Known;
use super::status::{State, Status};
use crate::lsp::life::Topic;
use crate::review::Review;

/// How an earlier finding is shown in a later text.
type Ageing = fn(&Finding) -> Finding;

#[derive(Default)]
pub(in crate::lsp) struct Memory {
    /// The place of the verdict. It is kept while there are errors, or the text would jump about.
    pub(in crate::lsp) head: Range<usize>,
    of_verdict: Vec<Finding>,
    of_claims: Vec<Finding>,
    of_doubts: Vec<Finding>,
    /// The problem that the doubts were about.
    doubted: Weak<Problem>,
}

impl Memory {
    /// Moves what is in view along with an edit that put `length` bytes in place of `edit`.
    pub(in crate::lsp) fn follow_edit(&mut self, edit: Range<usize>, length: usize) {
        let follow = |span: &mut Range<usize>| {
            let shifted = |offset: usize| offset.max(edit.end) - edit.len() + length;
            if span.start >= edit.start {
                span.start = shifted(span.start);
            }
            span.end = match span.end > edit.end {
                true => shifted(span.end),
                false => span.end.min(edit.start).max(span.start),
            };
        };
        follow(&mut self.head);
        for kept in [
            &mut self.of_verdict,
            &mut self.of_claims,
            &mut self.of_doubts,
        ] {
            kept.retain_mut(|finding| {
                follow(&mut finding.span);
                !finding.span.is_empty()
            });
        }
    }

    /// All that was found before, for a text whose problem is not known yet.
    pub(in crate::lsp) fn out_of_date(&self) -> Vec<Finding> {
        let all = [&self.of_verdict, &self.of_claims, &self.of_doubts];
        all.into_iter()
            .flatten()
            .map(Finding::out_of_date)
            .collect()
    }

    /// The findings to show: the fresh ones, and old ones where those are still to come.
    pub(in crate::lsp) fn update(&mut self, known: Known, status: &Status) -> Vec<Finding> {
        let (Known { snapshot, standing }, chores) = (known, &known.standing.chores);
        if status.state == State::Invalid {
            return Vec::new();
        }
        self.head = snapshot.head();
        let mut shown = match status.is_pending() {
            true => self.of_verdict.iter().map(Finding::out_of_date).collect(),
            false => findings::of_verdict(known, status),
        };
        if status.has_verdict() {
            self.of_verdict.clone_from(&shown);
        }

        let problem = standing
            .attempt
            .as_ref()
            .map(|a| Arc::downgrade(&a.problem));
        let problem = problem.unwrap_or_default();
        // After a mere comment the doubts will most likely come out the same.
        let aged = match self.doubted.ptr_eq(&problem) {
            true => Finding::without_details,
            false => Finding::out_of_date,
        };
        if !chores.of(Topic::Doubts).is_pending() {
            self.doubted = problem;
        }
        let mut add = |topic, found: Option<&Review>, kept: &mut Vec<Finding>, aged: Ageing| {
            let fresh = found.map_or_else(Vec::new, |found| findings::of_review(snapshot, found));
            if chores.of(topic).is_pending() {
                let is_news = |old: &&Finding| fresh.iter().all(|new| !new.replaces(old));
                shown.extend(kept.iter().filter(is_news).map(aged));
            } else {
                kept.clone_from(&fresh);
            }
            shown.extend(fresh);
        };
        let (claims, doubts) = (chores.claims.as_deref(), chores.doubts.as_deref());
        add(
            Topic::Claims,
            claims,
            &mut self.of_claims,
            Finding::out_of_date,
        );
        if status.has_verdict() || status.is_pending() {
            add(Topic::Doubts, doubts, &mut self.of_doubts, aged);
        }
        shown
    }
}
