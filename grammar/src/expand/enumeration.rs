//! The enumerations of standard TLSF, which name the patterns of a bus.

use ltlf_problem::{Domain, Formula, NamedCode, Node};

use super::Stop;
use super::evaluator::{Evaluator, Outcome};
use super::value::Value;
use crate::diagnostic::Code;
use crate::diagnostic::wording::{count, quote};
use crate::limits::BUS_WIDTH;
use crate::names::symbols::SymbolKind;
use crate::syntax::operator::BinaryOp;
use crate::syntax::tree::{Content, EnumValue, ExprId};
use crate::syntax::{Item, Span};

/// Up to this width, every value of a bus is tried against its enumeration.
const WIDEST_LISTED: usize = 8;
const MOST_RULED_OUT: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct Enumeration<'a> {
    item: &'a Item,
    values: &'a [EnumValue],
}

impl<'a> Enumeration<'a> {
    pub(super) fn width(self) -> u32 {
        self.values[0].patterns[0].range().len() as u32
    }

    /// Each pattern, with the position of its value.
    fn patterns(self) -> Vec<(usize, Span)> {
        let values = self.values.iter().enumerate();
        values
            .flat_map(|(at, value)| value.patterns.iter().map(move |&span| (at, span)))
            .collect()
    }

    /// Its values, unless they are too wide for a code.
    pub(super) fn domain(self) -> Option<Domain> {
        let named = |(value, pattern): (usize, Span)| {
            let bits = |test: fn(u8) -> bool| {
                let characters = self.item.text(pattern).bytes().rev();
                characters.fold(0, |code, bit| code << 1 | u64::from(test(bit)))
            };
            NamedCode {
                name: self.item.text(self.values[value].name).to_owned(),
                code: bits(|bit| bit == b'1'),
                mask: bits(|bit| bit != b'*'),
            }
        };
        (self.width() <= u64::BITS)
            .then(|| Domain::Names(self.patterns().into_iter().map(named).collect()))
    }

    fn covers(self, patterns: &[Span], value: u32) -> bool {
        let fits = |(at, bit): (usize, u8)| bit == b'*' || u32::from(bit - b'0') == value >> at & 1;
        patterns.iter().any(|&pattern| {
            self.item
                .text(pattern)
                .bytes()
                .take(WIDEST_LISTED)
                .enumerate()
                .all(fits)
        })
    }

    fn overlap(self, a: Span, b: Span) -> bool {
        let mut pairs = self.item.text(a).bytes().zip(self.item.text(b).bytes());
        pairs.all(|(a, b)| a == b || a == b'*' || b == b'*')
    }
}

impl<'a> Evaluator<'a> {
    fn enumeration_at(&self, position: usize) -> Enumeration<'a> {
        let item = &*self.environment.items[position].item;
        match &item.content {
            Content::Enumeration { values, .. } => Enumeration { item, values },
            _ => unreachable!("the symbol is that of an enumeration"),
        }
    }

    pub(super) fn enumeration(&mut self, name: &'a str) -> Outcome<Enumeration<'a>> {
        let (symbol, _) = self.symbol(name)?;
        let found =
            (symbol.kind == SymbolKind::Enumeration).then(|| self.enumeration_at(symbol.item));
        found
            .filter(|found| found.width() as usize <= BUS_WIDTH)
            .ok_or(Stop::Reported)
    }

    pub(super) fn check_enumeration(&mut self, position: usize) -> Outcome<()> {
        let enumeration = self.enumeration_at(position);
        let (patterns, width) = (enumeration.patterns(), enumeration.width() as usize);
        let name = |value: usize| quote(enumeration.item.text(enumeration.values[value].name));
        for (at, &(value, pattern)) in patterns.iter().enumerate() {
            let bits = pattern.range().len();
            if bits > BUS_WIDTH {
                let message = format!(
                    "this is wider than the limit of {}",
                    count(BUS_WIDTH, "bit")
                );
                return Err(self.mistake(Code::LimitExceeded, pattern, message));
            }
            if bits != width {
                let message = format!(
                    "this has {}, but {} has {width}",
                    count(bits, "bit"),
                    name(0)
                );
                return Err(self.mistake(Code::InvalidEnumeration, pattern, message));
            }
            self.spend(at * (1 + width / 16))?;
            let clashes =
                |other: &&(usize, Span)| other.0 != value && enumeration.overlap(other.1, pattern);
            if let Some(&(other, _)) = patterns[..at].iter().find(clashes) {
                let message = format!("{} and {} have a value in common", name(other), name(value));
                return Err(self.mistake(Code::InvalidEnumeration, pattern, message));
            }
        }
        Ok(())
    }

    /// That `bus` holds a value of the enumeration `name`, unless it cannot do otherwise.
    pub(super) fn coverage(&mut self, bus: Value, name: &'a str) -> Outcome<Option<Formula>> {
        let enumeration = self.enumeration(name)?;
        let patterns: Vec<Span> = enumeration
            .patterns()
            .into_iter()
            .map(|(_, span)| span)
            .collect();
        let bits = self.flattened(bus)?.ok_or(Stop::Reported)?;
        // A few values are ruled out one by one, as syfco does it; else the others are listed.
        if bits.len() <= WIDEST_LISTED {
            self.spend(patterns.len() << bits.len())?;
            let missing: Vec<u32> = (0..1 << bits.len())
                .filter(|&value| !enumeration.covers(&patterns, value))
                .collect();
            if missing.is_empty() {
                return Ok(None);
            } else if missing.len() <= MOST_RULED_OUT {
                let exclusions = missing.into_iter().map(|value| self.differs(&bits, value));
                let exclusions = exclusions.collect::<Outcome<Vec<_>>>()?;
                return self.join(BinaryOp::And, exclusions).map(Some);
            }
        }
        self.fits_any(&bits, enumeration.item, &patterns).map(Some)
    }

    fn differs(&mut self, bits: &[Formula], value: u32) -> Outcome<Formula> {
        let literals = bits
            .iter()
            .enumerate()
            .map(|(at, &bit)| match value >> at & 1 {
                1 => self.add(Node::Not(bit)),
                _ => Ok(bit),
            });
        let literals = literals.collect::<Outcome<Vec<_>>>()?;
        self.join(BinaryOp::Or, literals)
    }

    /// The leftmost character of a pattern is bit 0.
    fn fits_any(&mut self, bits: &[Formula], item: &Item, patterns: &[Span]) -> Outcome<Formula> {
        let mut alternatives = Vec::new();
        for &pattern in patterns {
            self.spend(1 + bits.len())?;
            let mut literals = Vec::new();
            for (&bit, character) in bits.iter().zip(item.text(pattern).bytes()) {
                match character {
                    b'1' => literals.push(bit),
                    b'0' => literals.push(self.add(Node::Not(bit))?),
                    _ => {}
                }
            }
            alternatives.push(self.join(BinaryOp::And, literals)?);
        }
        self.join(BinaryOp::Or, alternatives)
    }

    /// That `bits` are the value at `index` of the enumeration that `item` declares.
    pub(super) fn has_variant(
        &mut self,
        id: ExprId,
        bits: &[Formula],
        item: u32,
        index: u32,
    ) -> Outcome<Formula> {
        let enumeration = self.enumeration_at(item as usize);
        let width = enumeration.width() as usize;
        if bits.len() != width {
            let (found, wanted) = (count(bits.len(), "bit"), count(width, "bit"));
            return Err(self.incomparable(id, format!("cannot compare {found} with {wanted}")));
        }
        self.fits_any(
            bits,
            enumeration.item,
            &enumeration.values[index as usize].patterns,
        )
    }
}
