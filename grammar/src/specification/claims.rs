//! The claims of a specification: tests of what it says, which are no part of its problem.

use std::ops::Range;

use ltlf_problem::{Formula, Goal, Problem};

use super::Specification;
use super::import::Importer;
use crate::lines::LineIndex;
use crate::syntax::directive::DirectiveKind;

/// What a claim says of its formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ClaimKind {
    /// Some trace meets the assumptions and the formula.
    Possible,
    /// Every trace that meets the assumptions and the requirements satisfies it.
    Ensures,
}

/// An `@possible` or `@ensures` directive.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Claim<'a> {
    /// Which of the two it is.
    pub kind: ClaimKind,
    /// From its `@` to the end of its formula.
    pub span: Range<usize>,
    /// Counted from 1.
    pub line: usize,
    /// The text of `span`.
    pub text: &'a str,
    specification: &'a Specification,
    position: usize,
}

impl Claim<'_> {
    /// The specification's problem with the claim's formula in its arena, and that formula. Past
    /// operators in it add auxiliary signals after all others.
    pub fn in_problem(&self) -> (Problem, Formula) {
        let (model, mut problem) = (
            &self.specification.model,
            self.specification.problem().clone(),
        );
        let expansion = model.claim_expansions[self.position].as_ref();
        let expansion = expansion.expect("a file without errors is expanded whole");
        let mut importer = Importer::new(&model.signals);
        let root = [expansion.pieces[0].formula];
        let copies = importer.import(&mut problem, expansion, &root, (Goal::Main, 0), |id| id);
        importer.finish(&mut problem);
        (problem, copies[0])
    }
}

impl Specification {
    /// Its claims, in the order of the text.
    pub fn claims(&self) -> Vec<Claim<'_>> {
        if self.model.claims.is_empty() {
            return Vec::new();
        }
        let text = self.model.document.text();
        let lines = LineIndex::new(text);
        let claims = self.model.claims.iter().enumerate();
        let claims = claims.map(|(position, claim)| Claim {
            kind: match claim.kind {
                DirectiveKind::Possible => ClaimKind::Possible,
                _ => ClaimKind::Ensures,
            },
            span: claim.span.clone(),
            line: lines.line(claim.span.start),
            text: &text[claim.span.clone()],
            specification: self,
            position,
        });
        claims.collect()
    }
}
