//! Evaluates expressions, within a budget of steps and of depth.

use std::rc::Rc;

use ltlf_problem::{Formula, Node, SignalId};
use rustc_hash::FxHashMap;

use super::value::{Sets, Value};
use super::{Atom, Environment, Expansion, Facts, Meaning, Stop};
use crate::diagnostic::wording::{count, quote};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits::{NESTING, SIGNALS};
use crate::options::Language;
use crate::stack;
use crate::syntax::tree::{Expr, ExprId};
use crate::syntax::{Item, Span};

pub(super) type Outcome<T> = Result<T, Stop>;

/// Calls add up the nesting of their bodies, so this is a limit of its own.
const DEPTH: usize = 2 * NESTING;

/// Storing a formula takes as long as this many steps of evaluation.
const STEPS_PER_FORMULA: usize = 4;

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
            (expansion.formulas, expansion.pieces) = Default::default();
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

    /// The signal `name`, or one `bit` of the bus `name`.
    pub(super) fn signal(&mut self, name: &str, bit: Option<u32>, span: Span) -> Outcome<Formula> {
        let bit_name = bit.map(|bit| format!("{name}_{bit}"));
        let name = bit_name.as_deref().unwrap_or(name);
        self.spend(1 + name.len() / 16 + bit.map_or(0, |_| STEPS_PER_FORMULA))?;
        if let Some(&formula) = self.atoms.get(name) {
            return Ok(formula);
        }
        self.spend(STEPS_PER_FORMULA + name.len())?;
        // The file's table of signals refuses this many, so there is no need to find more.
        if self.atoms.len() > SIGNALS {
            return Err(Stop::Reported);
        }
        let signal = SignalId(self.expansion.atoms.len() as u32);
        let formula = self.expansion.formulas.add(Node::Signal(signal));
        self.facts.push(Facts::leaf(name, None));
        self.atoms.insert(name.into(), formula);
        self.expansion.atoms.push(Atom {
            name: name.into(),
            is_bit: bit.is_some(),
            span,
        });
        Ok(formula)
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
            Expr::Index { bus, index } => self.bit(id, bus, index),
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
            } => self.range(id, [first, second, last]),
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

    #[cold]
    pub(super) fn mismatch(&self, id: ExprId, expected: &str, found: Value) -> Stop {
        let text = self.text(id);
        let kind = match found {
            Value::Formula(formula)
                if matches!(self.expansion.formulas[formula], Node::Signal(_)) =>
            {
                "a single signal"
            }
            _ => found.kind(),
        };
        let mut message = format!("expected {expected}, but {} is {kind}", quote(text));
        if matches!(found, Value::Bus { .. }) && expected == "a formula" {
            message += &format!("; pick one bit, as in {}", quote(&format!("{text}[0]")));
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
