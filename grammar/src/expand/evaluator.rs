//! Evaluates expressions, within a budget of steps and of depth.

use std::rc::Rc;

use ltlf_problem::{Formula, Node, SignalId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::layout::Array;
use super::term::Term;
use super::value::{Sets, Value};
use super::{Atom, Environment, Expansion, Facts, Meaning, Memory, Stop};
use crate::diagnostic::wording::{count, quote};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits::{DIAGNOSTICS_PER_CODE, NESTING, SIGNALS};
use crate::options::Language;
use crate::stack;
use crate::syntax::tree::{Expr, ExprId};
use crate::syntax::{Item, Span};

pub(super) type Outcome<T> = Result<T, Stop>;

/// Calls add up the nesting of their bodies, so this is a limit of its own.
const DEPTH: usize = 2 * NESTING;

/// Storing a formula takes as long as this many steps of evaluation.
const STEPS_PER_FORMULA: usize = 4;

/// A past operator brings a signal and its definition.
const STEPS_PER_MEMORY: usize = 60;

/// An item being evaluated, and where the values of its binders start.
#[derive(Clone, Copy)]
pub(super) struct Frame<'a> {
    pub(super) item: &'a Item,
    pub(super) base: usize,
}

pub(super) struct Evaluator<'a> {
    pub(super) environment: Environment<'a>,
    pub(super) expansion: Expansion,
    /// One for each formula of the arena.
    pub(super) facts: Vec<Facts>,
    pub(super) sets: Sets,
    pub(super) arrays: Vec<Rc<Array>>,
    pub(super) terms: Vec<Term>,
    pub(super) memories: FxHashMap<Memory, Formula>,
    /// Of those that no piece has accounted for yet, were their definitions written out.
    pub(super) size_of_memories: u32,
    /// The names that a quantifier in front of the item binds.
    pub(super) quantified: FxHashSet<&'a str>,
    /// The item being evaluated, and those that wait for it.
    pub(super) frame: Frame<'a>,
    pub(super) callers: Vec<Frame<'a>>,
    /// The values of the binders of all those items.
    pub(super) locals: Vec<Option<Value>>,
    /// The names of the file that have been evaluated; `None` while that is under way.
    pub(super) globals: FxHashMap<&'a str, Option<Value>>,
    pub(super) looked_up: FxHashMap<&'a str, Meaning>,
    /// A guard needs only a truth value, so it skips operands that cannot change it.
    pub(super) in_guard: bool,
    atoms: FxHashMap<Box<str>, Formula>,
    budget: usize,
    depth: usize,
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(environment: Environment<'a>, item: &'a Item, budget: usize) -> Self {
        Evaluator {
            environment,
            expansion: Expansion::default(),
            facts: [false, true]
                .map(|value| Facts::leaf(value, Some(value)))
                .into(),
            sets: Sets::default(),
            arrays: Vec::new(),
            terms: Vec::new(),
            memories: FxHashMap::default(),
            size_of_memories: 0,
            quantified: FxHashSet::default(),
            frame: Frame { item, base: 0 },
            callers: Vec::new(),
            locals: vec![None; item.scopes.binders.len()],
            globals: FxHashMap::default(),
            looked_up: FxHashMap::default(),
            in_guard: false,
            atoms: FxHashMap::default(),
            budget,
            depth: 0,
        }
    }

    pub(super) fn finish(self, stop: Option<Stop>) -> Expansion {
        let looked_up = self.looked_up.into_iter();
        let dependencies = looked_up
            .map(|(name, meaning)| (name.into(), meaning))
            .collect();
        let mut expansion = Expansion {
            dependencies,
            stop,
            ..self.expansion
        };
        if expansion.stop.is_some() {
            (expansion.formulas, expansion.pieces, expansion.quantifiers) = Default::default();
        }
        if matches!(expansion.stop, Some(Stop::OutOfSteps)) {
            expansion.atoms = Vec::new();
        }
        expansion
    }

    pub(super) fn spend(&mut self, steps: usize) -> Outcome<()> {
        self.expansion.steps = self.expansion.steps.saturating_add(steps);
        match self.expansion.steps <= self.budget {
            true => Ok(()),
            false => Err(Stop::OutOfSteps),
        }
    }

    pub(super) fn look_up(&mut self, name: &'a str) -> Meaning {
        if self.quantified.contains(name) {
            return Meaning::Listed;
        }
        *self
            .looked_up
            .entry(name)
            .or_insert_with(|| self.environment.meaning(name))
    }

    pub(super) fn span(&self, id: ExprId) -> Span {
        self.frame.item.tree.span(id)
    }

    pub(super) fn text(&self, id: ExprId) -> &'a str {
        self.frame.item.text(self.span(id))
    }

    /// Stores an operator. Boolean operators on nothing but constants become constants.
    pub(super) fn add(&mut self, node: Node) -> Outcome<Formula> {
        self.spend(STEPS_PER_FORMULA)?;
        if node.operands().all(|operand| operand <= Formula::TRUE) {
            let holds = |formula| formula == Formula::TRUE;
            let folded = match node {
                Node::Not(a) => Some(!holds(a)),
                Node::And(a, b) => Some(holds(a) && holds(b)),
                Node::Or(a, b) => Some(holds(a) || holds(b)),
                Node::Implies(a, b) => Some(!holds(a) || holds(b)),
                Node::Iff(a, b) => Some(a == b),
                _ => None,
            };
            if let Some(holds) = folded {
                return Ok(if holds { Formula::TRUE } else { Formula::FALSE });
            }
        }
        let formula = self.expansion.formulas.add(node);
        if formula.index() == self.facts.len() {
            self.facts.push(Facts::of(node, &self.facts));
        }
        Ok(formula)
    }

    /// The signal `name`, whose last suffixes are written as so many `indices`.
    pub(super) fn signal(&mut self, name: &str, indices: u8, span: Span) -> Outcome<Formula> {
        self.spend(1 + name.len() / 16 + usize::from(indices > 0) * STEPS_PER_FORMULA)?;
        if let Some(&formula) = self.atoms.get(name) {
            return Ok(formula);
        }
        // The file's table of signals refuses this many, so there is no need to find more.
        if self.atoms.len() > SIGNALS {
            return Err(Stop::Reported);
        }
        let atom = Atom {
            name: name.into(),
            indices,
            span,
            memory: None,
        };
        let formula = self.add_atom(atom, Facts::leaf(name, None))?;
        self.atoms.insert(name.into(), formula);
        Ok(formula)
    }

    pub(super) fn add_atom(&mut self, atom: Atom, facts: Facts) -> Outcome<Formula> {
        self.spend(STEPS_PER_FORMULA + atom.memory.map_or(atom.name.len(), |_| STEPS_PER_MEMORY))?;
        let signal = SignalId(self.expansion.atoms.len() as u32);
        self.expansion.atoms.push(atom);
        self.facts.push(facts);
        Ok(self.expansion.formulas.add(Node::Signal(signal)))
    }

    /// Notes a warning about the item being evaluated.
    pub(super) fn warn(&mut self, warning: Diagnostic) {
        let (warnings, warning) = (&mut self.expansion.warnings, (self.frame.item.id, warning));
        if warnings.len() < DIAGNOSTICS_PER_CODE && !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }

    pub(super) fn evaluate(&mut self, id: ExprId) -> Outcome<Value> {
        self.nested(id, |this| this.dispatch(id))
    }

    /// Takes a step, one level further down. All recursion passes through here.
    pub(super) fn nested<T>(
        &mut self,
        id: ExprId,
        work: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        self.spend(1)?;
        if self.depth >= DEPTH {
            return Err(self.too_deep(id));
        }
        self.depth += 1;
        let value = stack::with_room(|| work(self));
        self.depth -= 1;
        value
    }

    fn dispatch(&mut self, id: ExprId) -> Outcome<Value> {
        let is_ltlf = self.environment.language == Language::Ltlf;
        match self.frame.item.tree[id] {
            Expr::Error => Err(Stop::Reported),
            Expr::Bool(holds) => Ok(Value::truth(holds)),
            Expr::Otherwise if self.in_guard => Ok(Value::truth(true)),
            Expr::Otherwise | Expr::Wildcard => Err(self.misplaced(id)),
            Expr::Last => self.add(Node::WeakNext(Formula::FALSE)).map(Value::Formula),
            Expr::Number => self.literal(id),
            Expr::Quoted => self.quoted_name(id),
            Expr::Name if is_ltlf => self.word(id, None),
            Expr::Name => self.global(self.text(id), self.span(id)),
            Expr::Local(binder) => self.local(id, binder),
            Expr::Paren(inner) => self.evaluate(inner),
            Expr::Index { bus, index } if is_ltlf => self.word(bus, Some((id, index))),
            Expr::Index { bus, index } => self.index(id, bus, index),
            Expr::Call { callee, arguments } => self.call(callee, arguments),
            Expr::Unary(op, operand) => self.unary(id, op, operand),
            Expr::Bounded {
                op,
                strong,
                from,
                to,
                body,
            } => self.bounded(op, strong, (from, to), body),
            Expr::Binary(..) => self.chain(id),
            Expr::Big { op, ranges, body } => self.big(id, op, ranges, body),
            Expr::Set(elements) => self.set_literal(elements),
            Expr::Range {
                first,
                second,
                last,
            } => self.range(id, first, second, last),
            Expr::Quantified { .. } => Err(self.misplaced(id)),
        }
    }

    pub(super) fn formula(&mut self, id: ExprId) -> Outcome<Formula> {
        let value = self.evaluate(id)?;
        self.as_formula(id, value)
    }

    pub(super) fn number(&mut self, id: ExprId) -> Outcome<i64> {
        let value = self.evaluate(id)?;
        self.as_number(id, value)
    }

    pub(super) fn set(&mut self, id: ExprId) -> Outcome<Rc<[Value]>> {
        let value = self.evaluate(id)?;
        self.as_set(id, value)
    }

    pub(super) fn as_formula(&self, id: ExprId, value: Value) -> Outcome<Formula> {
        match value {
            Value::Formula(formula) => Ok(formula),
            _ => Err(self.mismatch(id, "a formula", value)),
        }
    }

    pub(super) fn as_number(&self, id: ExprId, value: Value) -> Outcome<i64> {
        match value {
            Value::Number(number) => Ok(number),
            _ => Err(self.mismatch(id, "a number", value)),
        }
    }

    pub(super) fn as_set(&self, id: ExprId, value: Value) -> Outcome<Rc<[Value]>> {
        match value {
            Value::Set(set) => Ok(self.sets.elements(set)),
            _ => Err(self.mismatch(id, "a set", value)),
        }
    }

    /// What `value` is, for a message.
    pub(super) fn kind(&self, value: Value) -> &'static str {
        match self.array(value) {
            Some(array) if !array.is_bus() => "an array",
            _ => value.kind(),
        }
    }

    #[cold]
    pub(super) fn mismatch(&self, id: ExprId, expected: &str, found: Value) -> Stop {
        let text = self.text(id);
        let kind = match found {
            Value::Formula(formula)
                if matches!(self.expansion.formulas[formula], Node::Signal(_)) =>
            {
                "a single signal"
            }
            _ => self.kind(found),
        };
        let expected = match (expected, found) {
            ("a number", Value::Integer(_)) => "a number that is known when the file is read",
            _ => expected,
        };
        let mut message = format!("expected {expected}, but {} is {kind}", quote(text));
        let advice = match (expected, self.array(found), self.term(found)) {
            ("a formula", Some(array), _) => Some((
                format!("pick one {}", array.noun()),
                format!("{text}[{}]", array.indices.start),
            )),
            ("a formula", _, Some(term)) => {
                let first = term
                    .labels
                    .first()
                    .map(|&label| self.label_name(label).to_owned());
                Some((
                    "compare it".to_owned(),
                    format!("{text} == {}", first.unwrap_or(term.low.to_string())),
                ))
            }
            ("a number", Some(array), _) if array.is_bus() => Some((
                "count its bits that hold".to_owned(),
                format!("COUNT {text}"),
            )),
            _ => None,
        };
        if let Some((advice, example)) = advice {
            message += &format!("; {advice}, as in {}", quote(&example));
        }
        self.mistake(Code::TypeMismatch, self.span(id), message)
    }

    #[cold]
    pub(super) fn mistake(&self, code: Code, span: Span, message: impl Into<String>) -> Stop {
        Stop::Mistake(
            self.frame.item.id,
            Box::new(Diagnostic::new(code, span, message)),
        )
    }

    /// A mistake that only some values of the variables lead to, with those values.
    #[cold]
    pub(super) fn mistake_with_values(&self, code: Code, id: ExprId, message: &str) -> Stop {
        self.mistake(
            code,
            self.span(id),
            format!("{message}{}", self.current_values()),
        )
    }

    #[cold]
    fn misplaced(&self, id: ExprId) -> Stop {
        let message = match self.frame.item.tree[id] {
            Expr::Wildcard => "`_` can stand only in a pattern, to the right of `~`",
            Expr::Quantified { .. } => "a claim cannot have a quantifier",
            _ => "`otherwise` can stand only as the guard of a case in a definition",
        };
        self.mistake(Code::Syntax, self.span(id), message)
    }

    #[cold]
    fn too_deep(&self, id: ExprId) -> Stop {
        let limit = count(DEPTH, "level");
        let message = format!(
            "with its calls expanded, this is nested more deeply than the limit of {limit}"
        );
        self.mistake(Code::LimitExceeded, self.span(id), message)
    }

    fn literal(&mut self, id: ExprId) -> Outcome<Value> {
        let digits = self.text(id);
        self.spend(digits.len() / 16)?;
        digits.parse().map(Value::Number).map_err(|_| {
            let message = format!("this number is too large: the largest is {}", i64::MAX);
            self.mistake(Code::Arithmetic, self.span(id), message)
        })
    }
}
