//! One version of a document, checked and expanded.

use std::sync::{Arc, OnceLock};

use ltlf_problem::Semantics;

use super::Document;
use crate::analysis::Model;
use crate::diagnostic::{Diagnostic, Report, Severity};
use crate::options::Overrides;
use crate::specification::Specification;
use crate::syntax::Parsed;

/// What was learnt about one version of a document. A clone is cheap.
#[derive(Clone, Debug)]
pub struct Analysis {
    document: Document,
    pub(crate) model: Arc<Model>,
    diagnostics: Arc<[Diagnostic]>,
    specification: Arc<OnceLock<Option<Specification>>>,
}

impl Analysis {
    pub(super) fn new(document: &Document, overrides: &Overrides) -> Analysis {
        let mut report = Report::default();
        let model = document
            .cache
            .with(|cache| Model::new(&document.parsed, overrides, cache, &mut report));
        let diagnostics = report.finish(|code| model.reading.allowed.contains(code.as_str()));
        Analysis {
            document: Document {
                parsed: model.document.clone(),
                cache: document.cache.clone(),
            },
            model: Arc::new(model),
            diagnostics: diagnostics.into(),
            specification: Arc::default(),
        }
    }

    /// The document that was analysed.
    pub fn document(&self) -> &Document {
        &self.document
    }

    pub(crate) fn parsed(&self) -> &Parsed {
        &self.model.document
    }

    /// The errors, and the warnings that are not turned off, in the order of the text.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Whether `@allow` or [`Overrides::allow`] turns off the warning with this code.
    pub fn allows(&self, code: &str) -> bool {
        self.model.reading.allowed.contains(code)
    }

    /// What the `TARGET` of a TLSF file says. It has no part in the problem.
    pub fn target(&self) -> Option<Semantics> {
        self.model.reading.target
    }

    /// The expanded problem, unless there are errors. The first call puts it together.
    pub fn specification(&self) -> Option<&Specification> {
        let link = || {
            let is_valid = self
                .diagnostics
                .iter()
                .all(|d| d.severity != Severity::Error);
            is_valid.then(|| Specification::new(Arc::clone(&self.model)))
        };
        self.specification.get_or_init(link).as_ref()
    }
}
