//! What a play must show in the long run, over predicates on its steps.

use std::ops::Not;

use crate::bdd::{Bdd, Diagrams, Limited};
use crate::infinite::term::deeper;

#[derive(Clone, Debug)]
pub(super) enum Condition<P> {
    /// The predicate, which is constant in the end on every play, ends up true.
    Settles(P),
    /// It holds again and again.
    Often(P),
    /// It holds from some step on.
    Finally(P),
    All(Vec<Condition<P>>),
    Any(Vec<Condition<P>>),
}

use Condition::{All, Any, Finally, Often, Settles};

impl<P: Not<Output = P>> Not for Condition<P> {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Settles(p) => Settles(!p),
            Often(p) => Finally(!p),
            Finally(p) => Often(!p),
            All(parts) => Any(parts.into_iter().map(Not::not).collect()),
            Any(parts) => All(parts.into_iter().map(Not::not).collect()),
        }
    }
}

impl<P: Copy> Condition<P> {
    /// The predicates, those nearest the top first.
    pub(super) fn predicates(&self) -> Vec<P> {
        let (mut queue, mut found) = (std::collections::VecDeque::from([self]), Vec::new());
        while let Some(condition) = queue.pop_front() {
            match condition {
                Settles(p) | Often(p) | Finally(p) => found.push(*p),
                All(parts) | Any(parts) => queue.extend(parts),
            }
        }
        found
    }

    pub(super) fn map<Q>(&self, f: &mut impl FnMut(P) -> Limited<Q>) -> Limited<Condition<Q>> {
        let mut each = |parts: &[Self]| {
            let mapped = parts.iter().map(|part| deeper(|| part.map(f)));
            mapped.collect::<Limited<_>>()
        };
        Ok(match self {
            All(parts) => All(each(parts)?),
            Any(parts) => Any(each(parts)?),
            Settles(p) => Settles(f(*p)?),
            Often(p) => Often(f(*p)?),
            Finally(p) => Finally(f(*p)?),
        })
    }
}

impl Condition<Bdd> {
    /// The same with as few predicates as possible; one that settles is left only if it is alone.
    pub(super) fn simplified(self, diagrams: &mut Diagrams) -> Limited<Self> {
        let mut pending = match self {
            Often(p) | Finally(p) if p.is_constant() => return Ok(Settles(p)),
            Any(_) => return Ok(!(!self).simplified(diagrams)?),
            All(parts) => parts,
            _ => return Ok(self),
        };
        let (mut settled, mut lasting, mut rest) = (Bdd::TRUE, Bdd::TRUE, Vec::new());
        pending.reverse();
        while let Some(part) = pending.pop() {
            match deeper(|| part.simplified(diagrams))? {
                Settles(p) => settled = diagrams.and(settled, p)?,
                Finally(p) => lasting = diagrams.and(lasting, p)?,
                All(parts) => pending.extend(parts.into_iter().rev()),
                other => rest.push(other),
            }
        }
        if settled == Bdd::FALSE || lasting == Bdd::FALSE {
            return Ok(Settles(Bdd::FALSE));
        }
        rest.extend((lasting != Bdd::TRUE).then_some(Finally(lasting)));
        let rest = match rest.len() {
            0 => return Ok(Settles(settled)),
            1 => rest.remove(0),
            _ => All(rest),
        };
        rest.map(&mut |p| diagrams.and(p, settled))
    }

    /// As a function of which `colours` are seen again and again. New ones are added.
    pub(super) fn on_colours(&self, logic: &mut Diagrams, colours: &mut Vec<Bdd>) -> Limited<Bdd> {
        let (colour, seen) = match self {
            Settles(p) | Often(p) | Finally(p) if p.is_constant() => return Ok(*p),
            Settles(p) | Often(p) => (*p, true),
            Finally(p) => (!*p, false),
            All(parts) | Any(parts) => {
                let is_any = matches!(self, Any(_));
                let mut all = Bdd::TRUE;
                for part in parts {
                    let part = deeper(|| part.on_colours(logic, colours))?;
                    all = logic.and(all, part.negated_if(is_any))?;
                }
                return Ok(all.negated_if(is_any));
            }
        };
        let at = colours.iter().position(|&known| known == colour);
        let at = at.unwrap_or_else(|| {
            colours.push(colour);
            colours.len() - 1
        });
        Ok(logic.variable(at as u32)?.negated_if(!seen))
    }
}
