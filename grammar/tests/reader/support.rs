//! Short ways to state a file and what it should mean.

use ltlf_grammar::{
    Analysis, Diagnostic, Document, Fix, Language, Overrides, Source, Specification,
};
use ltlf_problem::{Goal, Role, SignalId};

/// A specification, in whichever language it looks like, and what is said from outside it.
#[derive(Clone, Debug)]
pub(crate) struct File {
    pub(crate) text: String,
    pub(crate) overrides: Overrides,
}

pub(crate) fn file(text: impl Into<String>) -> File {
    File {
        text: text.into(),
        overrides: Overrides::default(),
    }
}

/// A finite-trace TLSF file with the inputs `a`, `b` and `r[3]`, the output `c` and `n = 3`.
pub(crate) fn tlsf(definitions: &str, sections: &str) -> File {
    file(format!(
        "// @allow unused-signal, unused-definition
INFO {{ SEMANTICS: Mealy,Finite }}
GLOBAL {{
  PARAMETERS {{ n = 3; }}
  DEFINITIONS {{ {definitions} }}
}}
MAIN {{
  INPUTS {{ a; b; r[n]; }}
  OUTPUTS {{ c; }}
  {sections}
}}
"
    ))
}

impl File {
    pub(crate) fn with(mut self, change: impl FnOnce(&mut Overrides)) -> File {
        change(&mut self.overrides);
        self
    }

    pub(crate) fn part(self, text: &str) -> File {
        self.with(|overrides| overrides.part = Some(text.to_owned()))
    }

    /// Makes `c` the output, and so every other name an input.
    pub(crate) fn output_c(self) -> File {
        self.with(|overrides| overrides.outputs = Some("c".to_owned()))
    }

    pub(crate) fn analysis(&self) -> Analysis {
        Document::new(&self.text, Language::detect(&self.text)).analyze(&self.overrides)
    }

    #[track_caller]
    pub(crate) fn specification(&self) -> Specification {
        let analysis = self.analysis();
        match analysis.specification() {
            Some(specification) => specification.clone(),
            None => panic!("{:#?}", analysis.diagnostics()),
        }
    }

    /// The formulas of the clauses, with `;` between them.
    #[track_caller]
    pub(crate) fn formulas(&self) -> String {
        let specification = self.specification();
        let problem = specification.problem();
        let formulas = problem
            .clauses
            .iter()
            .map(|clause| problem.display(clause.formula).to_string());
        formulas.collect::<Vec<_>>().join("; ")
    }

    /// Each clause as `Section formula`.
    #[track_caller]
    pub(crate) fn clauses(&self) -> Vec<String> {
        let specification = self.specification();
        let problem = specification.problem();
        let clauses = problem.clauses.iter().map(|clause| {
            let goal = if clause.goal == Goal::Backup {
                "backup "
            } else {
                ""
            };
            format!(
                "{goal}{:?} {}",
                clause.section,
                problem.display(clause.formula)
            )
        });
        clauses.collect()
    }

    /// The names, sorted, as `inputs / hidden / outputs`.
    #[track_caller]
    pub(crate) fn roles(&self) -> String {
        let specification = self.specification();
        let problem = specification.problem();
        let names = [Role::Input, Role::Hidden, Role::Output].map(|role| {
            let mut names: Vec<&str> = problem
                .signals_with(role)
                .map(|id| &*problem.signals[id.index()].name)
                .collect();
            names.sort_unstable();
            if names.is_empty() {
                "-".to_owned()
            } else {
                names.join(" ")
            }
        });
        names.join(" / ")
    }

    pub(crate) fn ids(&self, names: &[&str]) -> Vec<SignalId> {
        let specification = self.specification();
        let position = |name| {
            specification
                .problem()
                .signals
                .iter()
                .position(|signal| signal.name == name)
        };
        names
            .iter()
            .map(|&name| SignalId(position(name).unwrap() as u32))
            .collect()
    }

    pub(crate) fn codes(&self) -> Vec<&'static str> {
        self.analysis()
            .diagnostics()
            .iter()
            .map(|diagnostic| diagnostic.code.as_str())
            .collect()
    }

    pub(crate) fn source_of(&self, diagnostic: &Diagnostic) -> &str {
        match diagnostic.location.source {
            Source::Specification => &self.text,
            Source::Part => self.overrides.part.as_deref().unwrap(),
            Source::Options => "",
        }
    }

    #[track_caller]
    pub(crate) fn after(&self, fix: &Fix) -> File {
        let mut changed = self.clone();
        let mut edits = fix.edits.clone();
        edits.sort_by_key(|edit| edit.location.span.start);
        for edit in edits.into_iter().rev() {
            let text = match edit.location.source {
                Source::Specification => &mut changed.text,
                Source::Part => changed.overrides.part.as_mut().unwrap(),
                Source::Options => panic!("an option cannot be edited"),
            };
            text.replace_range(edit.location.span, &edit.text);
        }
        changed
    }

    /// The file after the first quick fix whose title contains `words`.
    #[track_caller]
    pub(crate) fn fixed(&self, words: &str) -> File {
        let analysis = self.analysis();
        let mut fixes = analysis
            .diagnostics()
            .iter()
            .flat_map(|diagnostic| &diagnostic.fixes);
        match fixes.find(|fix| fix.title.contains(words)) {
            Some(fix) => self.after(fix),
            None => panic!("no fix `{words}` in {:#?}", analysis.diagnostics()),
        }
    }
}
