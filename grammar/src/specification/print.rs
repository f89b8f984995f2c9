//! The expanded problem as a file of each kind.

use std::fmt::{self, Write};

use ltlf_problem::{
    Brackets, Formula, Formulas, Goal, Problem, Quantifier, Role, Section, Semantics, SignalId,
};
use rustc_hash::FxHashSet;

use super::Specification;
use crate::bounded::Bounded;
use crate::limits::PRINTED_BYTES;
use crate::names::spelling::{spell, with_tlsf_operators};
use crate::options::Language;
use crate::syntax::Block;
use crate::syntax::lexer::{is_reserved_in_tlsf, is_word};

const SIDES: [(&str, &[Role]); 2] = [
    ("inputs", &[Role::Input, Role::Hidden]),
    ("outputs", &[Role::Output]),
];

/// The text would be longer than any tool wants to read, or the form cannot express the problem.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(transparent)]
#[non_exhaustive]
pub struct TooLarge(Obstacle);

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
enum Obstacle {
    #[error("written out, the specification is larger than the limit of {} MiB", PRINTED_BYTES >> 20)]
    Size,
    #[error(
        "TLSF has nothing like `\\exists`, whose values may depend on the whole trace; `--to ltlf` and `--to mona` have"
    )]
    Exists,
}

impl Specification {
    /// Directives, then fully bracketed formulas in which a plain `X` is weak.
    pub fn to_ltlf(&self) -> Result<String, TooLarge> {
        let mut out = Bounded::new(PRINTED_BYTES);
        self.write_ltlf(&mut out)
            .map(|()| out.into_string())
            .map_err(|_| TooLarge(Obstacle::Size))
    }

    /// Standard TLSF without parameters or buses. Names that it does not allow are changed. What
    /// `\forall` binds, and the memories of past operators, become hidden inputs.
    pub fn to_tlsf(&self) -> Result<String, TooLarge> {
        if self.is_existential() {
            return Err(TooLarge(Obstacle::Exists));
        }
        let mut out = Bounded::new(PRINTED_BYTES);
        self.write_tlsf(&mut out)
            .map(|()| out.into_string())
            .map_err(|_| TooLarge(Obstacle::Size))
    }

    /// The roles, as a `.part` file. Hidden signals are listed among the inputs too.
    pub fn to_part(&self) -> String {
        let names = self.ltlf_names();
        let line = |keyword: &str, roles: &[Role]| {
            let list = self.list(&names, roles, " ");
            format!(
                ".{keyword}:{}{list}\n",
                if list.is_empty() { "" } else { " " }
            )
        };
        let mut part = SIDES.map(|(word, roles)| line(word, roles)).concat();
        if !self.list(&names, &[Role::Hidden], " ").is_empty() {
            part += &line("unobservables", &[Role::Hidden]);
        }
        part
    }

    fn is_existential(&self) -> bool {
        let mut quantifiers = self.problem.quantifiers.iter();
        quantifiers.any(|&(quantifier, _)| quantifier == Quantifier::Exists)
    }

    /// The quantifiers that have to be written: without `\exists`, a hidden input is as good.
    fn prefix(&self) -> Vec<(Quantifier, SignalId)> {
        let all = (0..).map(SignalId).zip(&self.problem.signals);
        let innermost =
            all.filter_map(|(id, signal)| signal.auxiliary.then_some((Quantifier::Forall, id)));
        let prefix = self.problem.quantifiers.iter().copied().chain(innermost);
        prefix.take_while(|_| self.is_existential()).collect()
    }

    fn ltlf_names(&self) -> Vec<String> {
        self.problem
            .signals
            .iter()
            .map(|signal| spell(&signal.name))
            .collect()
    }

    fn list(&self, names: &[String], roles: &[Role], separator: &str) -> String {
        let bound: FxHashSet<SignalId> = self.prefix().into_iter().map(|(_, id)| id).collect();
        let ids = roles
            .iter()
            .flat_map(|&role| self.problem.signals_with(role))
            .filter(|id| !bound.contains(id));
        ids.map(|id| names[id.index()].as_str())
            .collect::<Vec<_>>()
            .join(separator)
    }

    /// The directives that both languages take.
    fn write_directives(&self, out: &mut Bounded, names: &[String]) -> fmt::Result {
        let hidden = self.list(names, &[Role::Hidden], ", ");
        if !hidden.is_empty() {
            writeln!(out, "// @unobservable {hidden}")?;
        }
        self.expectation().map_or(Ok(()), |verdict| {
            writeln!(out, "// @expect {}", verdict.as_str())
        })
    }

    fn write_ltlf(&self, out: &mut Bounded) -> fmt::Result {
        let (problem, names) = (self.problem(), self.ltlf_names());
        if !self.is_finite() {
            writeln!(out, "// @infinite")?;
        }
        for (word, roles) in SIDES {
            writeln!(
                out,
                "{}",
                format!("// @{word} {}", self.list(&names, roles, ", ")).trim_end()
            )?;
        }
        self.write_directives(out, &names)?;
        let semantics = if problem.semantics == Semantics::Moore {
            "moore"
        } else {
            "mealy"
        };
        writeln!(out, "// @semantics {semantics}\n// @next weak")?;
        for (quantifier, id) in self.prefix() {
            let word = if quantifier == Quantifier::Forall {
                "forall"
            } else {
                "exists"
            };
            write!(out, "\\{word} {}: ", names[id.index()])?;
        }
        let whole;
        let (formulas, roots) = match problem
            .clauses
            .iter()
            .any(|clause| clause.section.is_assumption())
            || problem.clauses.is_empty()
            || self.is_existential()
        {
            true => {
                whole = problem.whole_formula();
                (&whole.0, vec![whole.1])
            }
            false => (
                &problem.formulas,
                problem
                    .clauses
                    .iter()
                    .map(|clause| clause.formula)
                    .collect(),
            ),
        };
        let name = |id: SignalId| &names[id.index()];
        roots
            .into_iter()
            .try_for_each(|root| writeln!(out, "{}", formulas.display(root, Brackets::Full, name)))
    }

    fn write_tlsf(&self, out: &mut Bounded) -> fmt::Result {
        let (problem, names) = (self.problem(), tlsf_names(self.problem()));
        self.write_directives(out, &names)?;
        let (player, finite) = (
            problem.semantics,
            if self.is_finite() { ",Finite" } else { "" },
        );
        writeln!(out, "INFO {{\n  TITLE:       \"Converted specification\"")?;
        writeln!(out, "  DESCRIPTION: \"Expanded by ltlf-analyzer\"")?;
        writeln!(
            out,
            "  SEMANTICS:   {player:?}{finite}\n  TARGET:      {player:?}\n}}\n\nMAIN {{"
        )?;
        for (word, roles) in SIDES {
            writeln!(out, "  {} {{", word.to_uppercase())?;
            let mut ids = roles.iter().flat_map(|&role| problem.signals_with(role));
            ids.try_for_each(|id| writeln!(out, "    {};", names[id.index()]))?;
            writeln!(out, "  }}")?;
        }
        // TLSF has one set of assumptions, and each of two goals has its own.
        if problem
            .clauses
            .iter()
            .any(|clause| clause.goal == Goal::Backup)
        {
            let (formulas, whole) = problem.whole_formula();
            write_section(out, "GUARANTEE", &formulas, &[whole], &names)?;
        } else {
            let sections = [
                (Section::Initially, "INITIALLY"),
                (Section::Preset, "PRESET"),
                (Section::Assumption, "ASSUME"),
                (Section::Guarantee, "GUARANTEE"),
            ];
            for (section, keyword) in sections {
                let clauses = problem
                    .clauses
                    .iter()
                    .filter(|clause| clause.section == section);
                let roots: Vec<Formula> = clauses.map(|clause| clause.formula).collect();
                write_section(out, keyword, &problem.formulas, &roots, &names)?;
            }
        }
        writeln!(out, "}}")
    }
}

fn write_section(
    out: &mut Bounded,
    keyword: &str,
    formulas: &Formulas,
    roots: &[Formula],
    names: &[String],
) -> fmt::Result {
    if roots.is_empty() {
        return Ok(());
    }
    writeln!(out, "  {keyword} {{")?;
    for &root in roots {
        let mut line = Bounded::new(PRINTED_BYTES);
        write!(
            line,
            "{}",
            formulas.display(root, Brackets::Sparing, |id| &names[id.index()])
        )?;
        writeln!(out, "    {};", with_tlsf_operators(&line.into_string()))?;
    }
    writeln!(out, "  }}")
}

/// Distinct names that TLSF allows, as close to the signals' own as can be.
fn tlsf_names(problem: &Problem) -> Vec<String> {
    let is_allowed = |name: &str| {
        is_word(name, Language::Tlsf)
            && !is_reserved_in_tlsf(name)
            && Block::from_keyword(name).is_none()
    };
    let mut taken: FxHashSet<String> = problem
        .signals
        .iter()
        .map(|signal| signal.name.clone())
        .collect();
    let mut serial = 0;
    let rename = |name: &String| {
        if is_allowed(name) {
            return name.clone();
        }
        let plain = name.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        let mut candidate = if is_allowed(&plain) {
            plain.clone()
        } else {
            format!("s_{plain}")
        };
        while !taken.insert(candidate.clone()) {
            serial += 1;
            candidate = format!("s{serial}_{plain}");
        }
        candidate
    };
    problem
        .signals
        .iter()
        .map(|signal| &signal.name)
        .map(rename)
        .collect()
}
