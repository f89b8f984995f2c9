//! Reads the declaration of a bus, an array, or a signal with values.

use std::ops::Range;
use std::rc::Rc;

use ltlf_problem::{Domain, NamedCode};

use super::Stop;
use super::evaluator::{Evaluator, Outcome};
use super::gates::constant_bits;
use super::layout::{Declared, Layout};
use super::term::width;
use crate::diagnostic::Code;
use crate::diagnostic::wording::count;
use crate::limits::{BUS_WIDTH, DIMENSIONS, RANGE};
use crate::syntax::Span;
use crate::syntax::tree::{Dimension, ExprId, SignalKind, SignalShape};

impl<'a> Evaluator<'a> {
    /// In the frame of the item that declares `name` with `shape`.
    pub(super) fn declared(&mut self, name: Span, shape: &SignalShape) -> Outcome<Declared> {
        let item = self.frame.item;
        let dimensions = shape.dimensions.iter().map(|&each| self.dimension(each));
        let mut layout = Layout {
            dimensions: dimensions.collect::<Outcome<_>>()?,
            width: None,
            domain: None,
        };
        let (mut range, mut labels) = (None, Vec::new());
        match &shape.kind {
            SignalKind::Boolean => {}
            &SignalKind::Enumerated(of) => {
                let enumeration = self.enumeration(item.text(of))?;
                (layout.width, layout.domain) = (Some(enumeration.width()), enumeration.domain());
            }
            &SignalKind::Integer(low, high) => {
                let (low, high) = self.integer_range(low, high)?;
                (range, layout.domain) = (Some((low, high)), Some(Domain::Integers { low, high }));
            }
            SignalKind::Named(names) => {
                self.spend(4 * names.len())?;
                for &name in names {
                    labels.push(self.label(item.text(name))?.ok_or(Stop::Reported)?);
                }
                let named = |(&name, code): (&Span, u64)| NamedCode {
                    name: item.text(name).to_owned(),
                    code,
                    mask: u64::MAX,
                };
                layout.domain = Some(Domain::Names(names.iter().zip(0..).map(named).collect()));
                range = Some((0, names.len() as i64 - 1));
            }
        }
        if let Some((low, high)) = range {
            // Even with one value it is a signal, which lists can name.
            layout.width = Some(width(low, high).max(1) as u32);
        }
        self.limit_size(name, &layout)?;
        Ok(Declared {
            layout,
            range,
            labels: labels.into(),
        })
    }

    fn limit_size(&self, name: Span, layout: &Layout) -> Outcome<()> {
        let lengths = layout.dimensions.iter().map(|indices| indices.len().max(1));
        let bits = lengths.fold(layout.width.unwrap_or(1) as usize, usize::saturating_mul);
        let limit = match (layout.dimensions.len() > DIMENSIONS, bits > BUS_WIDTH) {
            (true, _) => count(DIMENSIONS, "dimension"),
            (_, true) => count(BUS_WIDTH, "bit"),
            _ => return Ok(()),
        };
        let message = format!(
            "this array has more than the limit of {limit}{}",
            self.current_values()
        );
        Err(self.mistake(Code::LimitExceeded, name, message))
    }

    fn dimension(&mut self, dimension: Dimension) -> Outcome<Range<u32>> {
        let (first, length, id) = match dimension {
            Dimension::Width(width) => (0, i128::from(self.number(width)?), width),
            Dimension::Bounds(first, last) => {
                let (low, high) = self.nonempty_range(first, last)?;
                if low < 0 || high >= u32::MAX.into() {
                    let message =
                        format!("an index cannot be {}", if low < 0 { low } else { high });
                    return Err(self.mistake_with_values(Code::Arithmetic, first, &message));
                }
                (low as u32, i128::from(high - low + 1), last)
            }
        };
        if length < 0 {
            let message = format!("a bus cannot have {length} bits");
            return Err(self.mistake_with_values(Code::Arithmetic, id, &message));
        }
        if length > BUS_WIDTH as i128 {
            let limit = count(BUS_WIDTH, "bit");
            let message = format!("a bus of {length} bits is wider than the limit of {limit}");
            return Err(self.mistake_with_values(Code::LimitExceeded, id, &message));
        }
        Ok(first..first + length as u32)
    }

    fn nonempty_range(&mut self, first: ExprId, last: ExprId) -> Outcome<(i64, i64)> {
        let (low, high) = (self.number(first)?, self.number(last)?);
        if low > high {
            let message = format!(
                "the range from {low} to {high} is empty{}",
                self.current_values()
            );
            return Err(self.mistake(
                Code::Arithmetic,
                self.span(first).to(self.span(last)),
                message,
            ));
        }
        Ok((low, high))
    }

    fn integer_range(&mut self, first: ExprId, last: ExprId) -> Outcome<(i64, i64)> {
        let (low, high) = self.nonempty_range(first, last)?;
        if high.abs_diff(low) >= RANGE as u64 {
            let limit = count(RANGE, "value");
            let message =
                format!("the range from {low} to {high} has more than the limit of {limit}");
            let span = self.span(first).to(self.span(last));
            return Err(self.mistake(Code::LimitExceeded, span, message));
        }
        Ok((low, high))
    }

    /// Notes the layout of the item's own declaration, and for each element that its bits hold one
    /// of its values, unless they cannot do otherwise.
    pub(super) fn declare(&mut self, name: Span, shape: &SignalShape) -> Outcome<()> {
        let item = self.frame.item;
        // A bound that mentions the signal itself is reported as circular.
        self.global(item.text(name), name)?;
        let declared = Rc::new(self.declared(name, shape)?);
        let depth = declared.layout.dimensions.len();
        self.expansion.layout = Some(declared.layout.clone());
        let Some(width) = declared.layout.width else {
            return Ok(());
        };
        for element in declared.layout.elements(item.text(name)) {
            let value = self.part(&declared, &element, depth)?;
            let is_valid = match (&shape.kind, self.term(value).cloned()) {
                (&SignalKind::Enumerated(of), _) => self.coverage(value, item.text(of))?,
                (_, Some(term)) if term.high.abs_diff(term.low) + 1 < 1 << width => {
                    let size = constant_bits(i128::from(term.high - term.low) + 1, width as usize);
                    Some(self.less_bits(&term.code, &size)?)
                }
                _ => None,
            };
            if let Some(formula) = is_valid {
                self.add_piece(item.span(), formula, false, true)?;
            }
        }
        Ok(())
    }
}
