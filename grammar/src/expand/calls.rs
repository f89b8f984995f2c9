//! Names and calls in TLSF.

use std::rc::Rc;

use super::evaluator::{Evaluator, Frame, Outcome};
use super::value::Value;
use super::{Meaning, Stop};
use crate::diagnostic::Code;
use crate::diagnostic::wording::{count, quote};
use crate::limits::RECURSION;
use crate::names::symbols::{Symbol, SymbolKind};
use crate::syntax::tree::{Case, Content, Definition, Expr, ExprId, ListId};
use crate::syntax::{Item, Span};

impl<'a> Evaluator<'a> {
    pub(super) fn symbol(&mut self, name: &'a str) -> Outcome<(Symbol, &'a Item)> {
        self.look_up(name);
        let symbol = self.environment.symbols.get(name).ok_or(Stop::Reported)?;
        let item = &*self.environment.items[symbol.item].item;
        if item.is_broken {
            return Err(Stop::Reported);
        }
        Ok((symbol, item))
    }

    /// The value of a name of the file, which is mentioned at `span`.
    pub(super) fn global(&mut self, name: &'a str, span: Span) -> Outcome<Value> {
        self.spend(name.len() / 16)?;
        match self.globals.get(name) {
            Some(&Some(value)) => return Ok(value),
            Some(None) => {
                let message = format!("{} is defined in terms of itself", quote(name));
                return Err(self.mistake(Code::CircularDefinition, span, message));
            }
            None => self.globals.insert(name, None),
        };
        let value = match self.look_up(name) {
            Meaning::Number(number) => Value::Number(number),
            _ => self.declared_value(name, span)?,
        };
        self.globals.insert(name, Some(value));
        Ok(value)
    }

    fn declared_value(&mut self, name: &'a str, span: Span) -> Outcome<Value> {
        let (symbol, item) = self.symbol(name)?;
        let position = symbol.item as u32;
        match (&item.content, symbol.kind) {
            (_, SymbolKind::Variant(index)) => Ok(Value::Variant {
                item: position,
                index,
            }),
            (Content::Definition(definition), _) if definition.parameters.is_empty() => {
                self.inside(item, span, &[], |this| this.cases(definition))
            }
            (_, SymbolKind::Label(_)) => self.label(name)?.ok_or(Stop::Reported),
            (Content::Signal { shape, .. }, _) if shape.is_single() => {
                self.signal(name, 0, span).map(Value::Formula)
            }
            (Content::Signal { name: own, shape }, _) => {
                let declared = self.inside(item, span, &[], |this| this.declared(*own, shape))?;
                self.part(&Rc::new(declared), name, 0)
            }
            _ => Err(Stop::Reported),
        }
    }

    /// The named value `name`, unless something else has taken that name.
    pub(super) fn label(&mut self, name: &'a str) -> Outcome<Option<Value>> {
        let (symbol, _) = self.symbol(name)?;
        let item = symbol.item as u32;
        Ok(match symbol.kind {
            SymbolKind::Label(index) => Some(Value::Label { item, index }),
            _ => None,
        })
    }

    /// The name of a named value, or of a value of an enumeration.
    pub(super) fn label_name(&self, value: Value) -> &'a str {
        let (Value::Label { item, index } | Value::Variant { item, index }) = value else {
            unreachable!("{value:?} has no name");
        };
        let item = &self.environment.items[item as usize].item;
        let name = item.content.declared_names().nth(1 + index as usize);
        name.map_or("", |name| item.text(name))
    }

    pub(super) fn local(&self, id: ExprId, binder: u32) -> Outcome<Value> {
        self.locals[self.frame.base + binder as usize].ok_or_else(|| {
            let message = format!(
                "{} has no value here: its pattern did not match",
                quote(self.text(id))
            );
            self.mistake(Code::UnknownName, self.span(id), message)
        })
    }

    pub(super) fn bind(&mut self, variable: ExprId, value: Option<Value>) {
        if let Expr::Local(binder) = self.frame.item.tree[variable] {
            self.locals[self.frame.base + binder as usize] = value;
        }
    }

    pub(super) fn call(&mut self, callee: ExprId, arguments: ListId) -> Outcome<Value> {
        let tree = &self.frame.item.tree;
        let arguments = tree.list(arguments);
        if tree[callee] != Expr::Name {
            return Err(Stop::Reported);
        }
        let name = self.text(callee);
        self.spend(name.len() / 16)?;
        self.look_up(name);
        if let Some(builtin) = self.environment.symbols.builtin(name) {
            return self.builtin(builtin, arguments);
        }
        let (_, item) = self.symbol(name)?;
        match &item.content {
            Content::Definition(definition) if definition.parameters.len() == arguments.len() => {
                if arguments.is_empty() {
                    return self.global(name, self.span(callee));
                }
                let values = arguments.iter().map(|&argument| self.evaluate(argument));
                let values = values.collect::<Outcome<Vec<Value>>>()?;
                self.inside(item, self.span(callee), &values, |this| {
                    this.cases(definition)
                })
            }
            _ => Err(Stop::Reported),
        }
    }

    /// Runs `body` in the scope of `item`, which is mentioned at `span`.
    fn inside<T>(
        &mut self,
        item: &'a Item,
        span: Span,
        arguments: &[Value],
        body: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        if self.callers.len() >= RECURSION {
            return Err(self.endless(span));
        }
        let (base, binders) = (self.locals.len(), item.scopes.binders.len());
        self.spend(1 + binders)?;
        self.locals.extend(arguments.iter().copied().map(Some));
        self.locals.resize(base + binders, None);
        self.callers
            .push(std::mem::replace(&mut self.frame, Frame { item, base }));
        let in_guard = std::mem::take(&mut self.in_guard);
        let result = body(self)?;
        self.in_guard = in_guard;
        self.frame = self.callers.pop().expect("it was pushed above");
        self.locals.truncate(base);
        Ok(result)
    }

    #[cold]
    fn endless(&self, span: Span) -> Stop {
        let (name, limit) = (
            quote(self.frame.item.text(span)),
            count(RECURSION, "nested call"),
        );
        let message = format!(
            "the recursion through {name} passes the limit of {limit}; does it have a case that ends it?"
        );
        self.mistake(Code::LimitExceeded, span, message)
    }

    /// The value of the first case whose guard holds. `otherwise` is tried last, wherever it stands.
    fn cases(&mut self, definition: &Definition) -> Outcome<Value> {
        let tree = &self.frame.item.tree;
        let mut fallback = None;
        for &Case { guard, value } in &definition.cases {
            self.spend(1)?;
            match guard.filter(|&guard| tree[guard] != Expr::Otherwise) {
                Some(guard) if self.guard(guard)? => return self.evaluate(value),
                Some(_) => {}
                None => fallback = fallback.or(Some(value)),
            }
        }
        match fallback {
            Some(value) => self.evaluate(value),
            None if definition.cases.is_empty() => Err(Stop::Reported),
            None => Err(self.no_case(definition)),
        }
    }

    #[cold]
    fn no_case(&self, definition: &Definition) -> Stop {
        let name = quote(self.frame.item.text(definition.name));
        let message = format!(
            "no guard of {name} holds{}; add an `otherwise` case",
            self.current_values()
        );
        self.mistake(Code::NoMatchingCase, definition.name, message)
    }

    fn guard(&mut self, id: ExprId) -> Outcome<bool> {
        self.in_guard = true;
        let value = self.evaluate(id)?;
        self.in_guard = false;
        value.as_truth().ok_or_else(|| match value {
            Value::Formula(_) => {
                let message = "a guard is decided while the file is read, so it cannot depend on signals or time";
                self.mistake(Code::TypeMismatch, self.span(id), message)
            }
            _ => self.mismatch(id, "a condition", value),
        })
    }

    /// The numbers that variables and parameters hold now, as ` (with i = 3, n = 4)`.
    pub(super) fn current_values(&self) -> String {
        const MOST: usize = 8;
        let frames = std::iter::once(&self.frame).chain(self.callers.iter().rev());
        let locals = frames.flat_map(|frame| {
            let names = frame
                .item
                .scopes
                .binders
                .iter()
                .map(|binder| frame.item.text(binder.name));
            names.zip(self.locals[frame.base..].iter().copied())
        });
        let mut globals: Vec<_> = self
            .globals
            .iter()
            .map(|(&name, &value)| (name, value))
            .collect();
        globals.sort_unstable();
        let mut shown: Vec<(&str, i64)> = Vec::new();
        for (name, value) in locals.chain(globals) {
            if let Some(Value::Number(number)) = value
                && shown.len() < MOST
                && shown.iter().all(|&(other, _)| other != name)
            {
                shown.push((name, number));
            }
        }
        let pairs: Vec<String> = shown
            .iter()
            .map(|(name, number)| format!("{name} = {number}"))
            .collect();
        match pairs.is_empty() {
            true => String::new(),
            false => format!(" (with {})", pairs.join(", ")),
        }
    }
}
